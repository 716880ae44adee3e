//! One list of commands gives the menus, their tooltips, the shortcuts and the shortcut sheet.

use bevy::prelude::Message;
use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);

const IS_MAC: bool = cfg!(target_os = "macos");
/// Many laptops, and all of Apple's, reach these only with Fn.
const FULL_SIZE_KEYS: [Key; 6] = [Key::Delete, Key::Home, Key::End, Key::PageUp, Key::PageDown, Key::F1];

macro_rules! commands {
    ($($command:ident $label:literal [$($modifiers:ident $key:ident),*] $tip:literal;)*) => {
        /// As a message, a request to run the command if it can run.
        #[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Command { $($command),* }

        impl Command {
            pub const ALL: &[Self] = &[$(Self::$command),*];

            pub fn label(self) -> &'static str {
                match self { $(Self::$command => $label),* }
            }

            pub fn tip(self) -> &'static str {
                match self { $(Self::$command => $tip),* }
            }

            /// Menus show the first, or on a Mac the first that its keyboard has.
            pub fn shortcuts(self) -> &'static [KeyboardShortcut] {
                match self { $(Self::$command => const { &[$(KeyboardShortcut::new($modifiers, Key::$key)),*] }),* }
            }
        }
    };
}

commands! {
    NewLinkage "A linkage, to draw" [CTRL_SHIFT N] "Begin with one pin in the plane, and draw bars from it.";
    NewTriangle "From a triangle" [CTRL T] "Begin with one triangle, and build on it vertex by vertex.";
    NewTetrahedron "From a tetrahedron" [CTRL N] "Begin with a tetrahedron, and build on it vertex by vertex.";
    NewFromTable "From a table of lengths…" [CTRL V] "Paste lengths from a spreadsheet, or type them.";
    Open "Open…" [CTRL O] "Open a scene, a mesh or a table of lengths.";
    Examples "Examples…" [NONE E] "Browse pictures of the built-in scenes.";
    LoadPins "Load pins…" [CTRL_SHIFT O] "Replace the pins with a table of vertex, x, y and z.";
    Save "Save" [CTRL S] "Save the scene with its pins, choices and view.";
    SaveAs "Save as…" [CTRL_SHIFT S] "Save the scene under another name.";
    ExportMesh "Export mesh…" [CTRL E] "Write this shape as OBJ, PLY, STL or FOLD, by the name's extension. In another space it is a table.";
    ExportCutList "Export cut list…" [CTRL_SHIFT L] "Write every edge's length as CSV.";
    ExportPicture "Export picture…" [CTRL P] "Write the view without panels as a PNG of any size, or as SVG.";
    CopyPicture "Copy picture" [CTRL_SHIFT C] "Put the view without panels on the clipboard.";
    ExportFilm "Export film…" [CTRL_SHIFT E] "Write the march, or whatever is playing, as a GIF, frames, glTF, a table or traces.";
    ExportShapes "Export the gallery…" [CTRL_SHIFT G] "Write a file for each shape in the gallery, or for each that is marked, and a CSV index.";
    Quit "Quit" [CTRL Q] "Close the window.";
    Undo "Undo" [CTRL Z] "Take back the last edit.";
    Redo "Redo" [CTRL_SHIFT Z, CTRL Y] "Make the undone edit again.";
    Flip "Flip" [NONE F] "Put the selected vertices on the other side of their references.";
    Surprise "Surprise me" [NONE M] "Go to a clearly different shape that does not cross itself.";
    Pin "Pin or unpin" [NONE P] "A pin holds a vertex where it now stands.";
    UnpinAll "Unpin all" [SHIFT P] "Take every pin out. The shape stays where it is.";
    Lock "Lock or unlock" [NONE K] "A locked vertex never changes side: a flip that needs it to is refused.";
    Trace "Trace" [NONE T] "Draw the path of the selected vertices as they move, or stop drawing it.";
    DriveBar "Drive its length" [NONE D] "Make the selected edge an actuator, with a slider for its length.";
    DriveFold "Drive its fold" [SHIFT D] "Make the selected edge an actuator, with a slider for the angle between its faces.";
    Force "Add or remove a force" [NONE G] "Put a force on the selected vertices. Drag its arrow's tail to aim it, and see what it does in the Load tab.";
    Roller "Add or remove a roller" [SHIFT G] "Let the selected vertices slide, but neither rise nor sink.";
    Cable "Cable or bar" [NONE Q] "A cable may be shorter than its length, and so only pulls.";
    FindForm "Find the form" [SHIFT Q] "Let struts and cables take their form. Cables that leave it limp are shortened.";
    Keep "Keep in the gallery" [NONE S] "Keep the shape on screen as a favourite, saved with the scene.";
    ToggleLayout "Toggle I3 and I4" [NONE L] "Switch between three references a vertex (many shapes) and four (one).";
    Regular "Regular layout" [SHIFT L] "The plain mesh, with nothing added.";
    Braced "Braced layout" [SHIFT B] "Add braces until every vertex has six references, and one place.";
    Repair "Repair flips" [SHIFT R] "A plain flip nearly always makes later spheres miss. Repair changes other choices to mend that; switch it off to watch the march stop.";
    Draw "Draw bars" [NONE J] "Each click adds a joint, with a bar from the selected one. A click on a joint joins the two.";
    Brace "Add brace" [NONE B] "Join the two selected vertices at their present distance.";
    Delete "Delete edge or vertices" [NONE Delete, NONE Backspace] "Remove the selected edge, or else the selected vertices, with their faces.";
    DeleteVertices "Delete vertices" [SHIFT Backspace] "Remove the selected vertices, with their edges and faces.";
    DeleteFace "Delete face" [CTRL Backspace] "Remove the face of the three selected vertices. Its sides stay.";
    FlipEdge "Flip edge" [SHIFT F] "Replace the selected edge by the other diagonal of its two faces.";
    Attach "Attach vertex" [NONE A] "Raise a new vertex over the three or four selected ones.";
    SelectAll "Select all" [CTRL A] "Select every vertex.";
    Deselect "Deselect" [NONE Escape] "Clear the selection, and close what is playing.";
    Solve "Solve afresh" [NONE R] "Find the least bent shape again, from lengths and pins alone.";
    Play "Play or pause" [NONE Space] "Run the march step by step.";
    Back "Step back" [NONE ArrowLeft] "Take back one step of the march.";
    Forward "Step forward" [NONE ArrowRight] "Place one more vertex.";
    First "First step" [SHIFT ArrowLeft] "Show only what is held.";
    Last "Last step" [SHIFT ArrowRight, NONE End] "Show the whole mesh.";
    Faster "Faster" [NONE CloseBracket] "Play the march twice as fast.";
    Slower "Slower" [NONE OpenBracket] "Play the march half as fast.";
    Previous "Previous shape" [NONE PageUp, NONE ArrowUp] "Go to the one before in the gallery.";
    Next "Next shape" [NONE PageDown, NONE ArrowDown] "Go to the next in the gallery.";
    Compare "Compare side by side" [NONE C] "Leave this shape on the right, and go on to another on the left.";
    Overlay "Leave as a ghost" [SHIFT C] "Leave this shape as a ghost, and go on to another.";
    Path "Find the way there" [NONE W] "Find the easiest way to the shape on the right, and its barrier.";
    CountForLonger "Count for longer" [CTRL Enter] "Search for up to two minutes. Stopping keeps what was found.";
    Prove "Prove the count" [SHIFT Enter] "Find every complex root, and prove which are real. Stopping keeps what was proved.";
    Frame "Frame the mesh" [NONE Home, NONE H] "Bring the whole mesh into view.";
    AlongX "Look along x" [NONE X] "View from the side.";
    AlongY "Look along y" [NONE Y] "View from the front, or from above if y is up.";
    AlongZ "Look along z" [NONE Z] "View from above, or from the front if y is up.";
    Orthographic "Orthographic" [NONE O] "Draw without perspective.";
    YUp "Y is up" [NONE U] "Stand the mesh on its y axis, as Blender's OBJ files expect. Coordinates do not change.";
    Numbers "Marching numbers" [NONE N] "Label each vertex with the step that places it.";
    Names "Names" [SHIFT N] "Label each vertex with its own name or number.";
    Edges "Edges" [NONE Num1] "The sides of the faces.";
    Braces "Braces" [NONE Num2] "Edges that are in no face. They are dashed where the surface hides them.";
    Vertices "Vertices" [NONE Num3] "Squares are pins, dots are placed, rings are waiting, and crosses cannot be reached.";
    Shadow "Shadow" [NONE Num4] "A soft shadow on the ground.";
    Smooth "Smooth" [NONE Num5] "Shade the faces as one smooth surface. Sharp folds stay sharp.";
    Spheres "Spheres" [NONE Num6] "While stepping: a sphere around each reference, as large as its edge is long.";
    FlatMap "Flat map" [NONE Num7] "The grid laid flat, linked to the selection. It needs a generated grid, or a row of pins.";
    Target "Target" [NONE Num8] "The surface that the lengths were measured on, as a ghost.";
    Crossings "Crossings" [NONE Num9] "Mark faces that pass through each other.";
    Flippable "Flippable vertices" [NONE Num0] "Ring the vertices whose flip is known to work from here.";
    ScenePanel "Scene panel" [CTRL Num1] "Show or hide the panel on the left.";
    Inspector "Inspector" [CTRL Num2] "Show or hide the panel on the right.";
    Dark "Dark theme" [CTRL D] "Switch between light and dark.";
    Shortcuts "Shortcuts" [NONE F1, CTRL Slash] "Every key and mouse gesture.";
    About "About" [CTRL I] "The version, the method's paper and the licences.";
}

/// A command that can run, for the feature that owns it to carry out.
#[derive(Message)]
pub struct Run(pub Command);

/// Text that names the Ctrl key, as this system should show it: on a Mac that key's work is done by Cmd.
pub fn local_keys(text: &str) -> String {
    keys_for(text, IS_MAC)
}

/// With punctuation as it is printed on its key.
pub fn spelled(context: &egui::Context, shortcut: &KeyboardShortcut) -> String {
    let key = shortcut.logical_key;
    let named = context.format_shortcut(shortcut);
    if key.symbol_or_name().is_ascii() { named.replace(key.name(), key.symbol_or_name()) } else { named }
}

fn keys_for(text: &str, mac: bool) -> String {
    if mac { text.replace("Ctrl", "Cmd") } else { text.into() }
}

impl Command {
    pub fn keys(self, context: &egui::Context) -> String {
        self.shown_shortcut(IS_MAC).map(|shortcut| spelled(context, shortcut)).unwrap_or_default()
    }

    fn shown_shortcut(self, laptop: bool) -> Option<&'static KeyboardShortcut> {
        self.shortcuts().iter().find(|shortcut| !laptop || !FULL_SIZE_KEYS.contains(&shortcut.logical_key))
    }

    /// Takes the frame's shortcuts out of the input, in the order they were pressed.
    /// While text is being typed, only those that a text field has no use for.
    pub fn pressed(context: &egui::Context) -> Vec<Self> {
        let typing = context.text_edit_focused();
        let applies = |command: &Self| {
            !typing
                || matches!(
                    command,
                    Self::Open | Self::Save | Self::SaveAs | Self::ExportMesh | Self::ExportPicture | Self::Quit
                )
        };
        let mut pressed = Vec::new();
        context.input_mut(|input| {
            input.events.retain(|event| {
                let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { return true };
                let matches = |shortcut: &KeyboardShortcut| {
                    shortcut.logical_key == *key && modifiers.matches_exact(shortcut.modifiers)
                };
                let command =
                    Self::ALL.iter().copied().filter(applies).find(|command| command.shortcuts().iter().any(matches));
                pressed.extend(command);
                command.is_none()
            });
        });
        pressed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_a_key_that_a_laptop_can_press() {
        for command in Command::ALL {
            assert!(command.shown_shortcut(true).is_some(), "{command:?}");
        }
    }

    #[test]
    fn a_mac_reads_cmd_for_ctrl() {
        assert_eq!([true, false].map(|mac| keys_for("Ctrl+click, or P", mac)), ["Cmd+click, or P", "Ctrl+click, or P"]);
    }

    #[test]
    fn no_two_commands_share_a_shortcut_or_a_label() {
        for (index, one) in Command::ALL.iter().enumerate() {
            for other in &Command::ALL[..index] {
                assert_ne!(one.label(), other.label());
                assert!(one.shortcuts().iter().all(|keys| !other.shortcuts().contains(keys)), "{one:?} and {other:?}");
            }
        }
    }
}
