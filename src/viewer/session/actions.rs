//! From keys and buttons to commands: whether each can run, and running them one after another.

use super::document::OpenDocument;
use super::editor::Editor;
use super::playback::Playback;
use super::pulling::Pulling;
use super::selection::Selection;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::dialogs::OpenDialog;
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{EachFrame, Gui, Step};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::{Feature, State};

/// Why each command cannot run now, in the order of [`Command::ALL`].
#[derive(Resource, Default)]
pub struct Obstacles(Vec<Option<&'static str>>);

impl Obstacles {
    fn to(&self, command: Command) -> Option<&'static str> {
        self.0.get(command as usize).copied().flatten()
    }
}

/// What a panel needs to offer commands.
#[derive(SystemParam)]
pub struct Actions<'w> {
    obstacles: Res<'w, Obstacles>,
    editor: Res<'w, Editor>,
    requests: MessageWriter<'w, Command>,
}

impl Actions<'_> {
    /// Why the command cannot run now.
    pub fn obstacle(&self, command: Command) -> Option<&'static str> {
        self.obstacles.to(command)
    }

    /// Whether an edit is under way.
    pub fn is_busy(&self) -> bool {
        self.editor.is_busy()
    }

    pub fn run(&mut self, command: Command) {
        self.requests.write(command);
    }

    /// A plain button for a command, with its keys in the tooltip.
    pub fn button(&mut self, ui: &mut Ui, command: Command, label: &str) {
        let tip = format!("{} ({})", command.tip(), command.keys(ui.ctx()));
        self.add(ui, command, egui::Button::new(label), &tip);
    }

    /// An entry of a menu on a thing. It is left out if the command cannot run.
    pub fn entry(&mut self, ui: &mut Ui, command: Command, label: &str) {
        let button = egui::Button::new(label).shortcut_text(command.keys(ui.ctx()));
        if self.obstacle(command).is_none() && ui.add(button).on_hover_text(command.tip()).clicked() {
            self.run(command);
            ui.close();
        }
    }

    /// Runs the command on a click, and is greyed with the reason when it cannot run.
    pub fn add(&mut self, ui: &mut Ui, command: Command, button: egui::Button, tip: &str) {
        let obstacle = self.obstacle(command);
        let response = ui.add_enabled(obstacle.is_none(), button);
        if response.on_hover_text(tip).on_disabled_hover_text(obstacle.unwrap_or_default()).clicked() {
            self.run(command);
        }
    }
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Command>(app);
    frame::add_message::<Run>(app);
    app.init_resource::<Obstacles>().add_systems(EachFrame, read_keys.in_set(Step::Input).run_if(takes_input));
    for step in [Step::RespondToResults, Step::RespondToInput, Step::RespondToPanels] {
        app.add_systems(EachFrame, respond.in_set(step));
    }
}

/// A run condition: no dialog or menu has the keyboard.
pub fn takes_input(gui: Res<Gui>, dialog: Res<OpenDialog>) -> bool {
    !dialog.is_open() && !egui::Popup::is_any_open(&gui)
}

fn read_keys(gui: Res<Gui>, mut requests: MessageWriter<Command>) {
    requests.write_batch(Command::pressed(&gui));
}

/// Has the features read their messages, and then gives them one command at a time. Each command is so judged and
/// carried out on the result of the last, however many arrive in a slow frame.
fn respond(world: &mut World) {
    catch_up(world);
    let requests: Vec<Command> = world.resource_mut::<Messages<Command>>().drain().collect();
    for command in requests {
        match world.resource::<Obstacles>().to(command) {
            Some(why) => _ = world.write_message(Notice::info(why)),
            None => _ = world.write_message(Run(command)),
        }
        catch_up(world);
    }
}

fn catch_up(world: &mut World) {
    frame::answer_messages(world);
    if let Err(fault) = world.run_system_cached(find_obstacles) {
        error!("the commands could not be checked: {fault}");
    }
}

/// Why the command has no meaning for this scene. Menus then leave it out.
pub fn irrelevance(command: Command, state: &State) -> Option<&'static str> {
    use Command::*;
    let framework = state.framework();
    match command {
        ToggleLayout | Regular | Braced | Repair | Attach | Braces | FlatMap
            if !framework.offers(Feature::Surfaces) =>
        {
            Some("That needs ordinary space.")
        }
        FlipEdge | DriveFold | Edges | Shadow | Smooth | Crossings
            if !framework.offers(Feature::Surfaces) || framework.faces().is_empty() =>
        {
            Some("That needs faces in ordinary space.")
        }
        AlongX | AlongY | AlongZ | Orthographic | YUp if state.is_planar() => Some("This space is shown face on."),
        Path if !framework.offers(Feature::Picks) => Some("That needs ordinary space."),
        Force | Roller if !framework.offers(Feature::Loads) => Some("That needs flat space of up to three dimensions."),
        FindForm if !framework.has_cables() => Some("This scene has no cables."),
        Target if state.scene.target.is_none() => Some("This scene has no target."),
        Repair | Faster | Slower | Spheres | Numbers if state.plays_descent() => Some("This mesh has no march."),
        _ => None,
    }
}

fn find_obstacles(
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    selection: Res<Selection>,
    playback: Res<Playback>,
    pulling: Res<Pulling>,
    mut obstacles: ResMut<Obstacles>,
) {
    let state = document.state();
    let edge = selection.pair().map(|[a, b]| state.framework().graph().edge_between(a, b));
    let unless = |possible: bool, why| (!possible).then_some(why);
    let obstacle = |command: &Command| match command {
        Command::Quit => None,
        _ if !document.loaded => Some("The scene is still being solved."),
        _ if pulling.hold.is_none()
            && let Some(why) = irrelevance(*command, state) =>
        {
            Some(why)
        }
        Command::Deselect | Command::AlongX | Command::AlongY | Command::AlongZ if pulling.hold.is_some() => None,
        Command::Keep if pulling.hold.is_some() && state.framework().offers(Feature::Making) => None,
        _ if pulling.hold.is_some() => Some("Let go of the vertex first."),
        Command::Keep if playback.player.is_some() => {
            Some("Make this frame the scene's shape first, in the bar below.")
        }
        Command::Keep => {
            unless(state.is_embedding() || state.is_strained(), "Only a shape that is at rest can be kept.")
        }
        Command::DriveBar | Command::DriveFold | Command::Cable => {
            unless(edge.flatten().is_some(), "Click an edge first.")
        }
        Command::Undo => unless(document.undo_name().is_some() || editor.is_busy(), "There is nothing to undo."),
        Command::Redo => unless(document.redo_name().is_some(), "There is nothing to redo."),
        Command::Flip | Command::Pin | Command::Lock | Command::Trace => {
            unless(!selection.is_empty() || playback.lit_step(state).is_some(), "Click a vertex first.")
        }
        Command::Brace => unless(
            edge == Some(None),
            "Select two vertices that are not joined: click one, then Shift+click the other.",
        ),
        Command::FlipEdge => unless(edge.flatten().is_some(), "Click an edge first."),
        Command::Delete => unless(!selection.is_empty(), "Click a vertex or an edge first."),
        Command::DeleteVertices | Command::Force | Command::Roller => {
            unless(!selection.is_empty(), "Click a vertex first.")
        }
        Command::DeleteFace => {
            unless(state.framework().face_with(&selection).is_some(), "Select the corners of a face first.")
        }
        Command::UnpinAll => unless(!state.framework().pin_map().is_empty(), "Nothing is pinned."),
        Command::Attach => {
            unless((3..=4).contains(&selection.len()), "Select three or four vertices first, with Shift+click.")
        }
        Command::Play | Command::Back | Command::Forward | Command::First | Command::Last => unless(
            playback.player.is_some()
                || if state.plays_descent() { !state.frames.is_empty() } else { state.steps() > 0 },
            "There is nothing to play yet. Solve from the lengths, or flip a vertex.",
        ),
        _ => None,
    };
    obstacles.0 = Command::ALL.iter().map(obstacle).collect();
}
