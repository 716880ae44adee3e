//! Repairs to the input that `bevy_egui` passes on, so that it stays right when frames are slow, and quiet when idle.

use super::wake;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Modifiers};
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::{EguiClipboard, EguiInput, EguiPreUpdateSet};

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        (restore_modifiers, spread_clicks)
            .chain()
            .after(EguiPreUpdateSet::ProcessInput)
            .before(EguiPreUpdateSet::BeginPass),
    );
}

/// A slider misses a click that begins and ends in one frame, so the release and what follows wait for the next.
pub fn spread_clicks(mut input: Single<&mut EguiInput>, mut waiting: Local<Vec<Event>>) {
    waiting.append(&mut input.events);
    let is_button =
        |event: &Event, down: bool| matches!(event, Event::PointerButton { pressed, .. } if *pressed == down);
    let press = waiting.iter().position(|event| is_button(event, true)).unwrap_or(waiting.len());
    let release =
        waiting[press..].iter().position(|event| is_button(event, false)).map_or(waiting.len(), |after| press + after);
    input.events = waiting.drain(..release).collect();
    if !waiting.is_empty() {
        wake::now();
    }
}

/// `bevy_egui` gives every key the modifiers that are held at the end of the frame, so a quick Ctrl+Z would arrive as
/// Z. Here each key gets those that were held when it was pressed.
fn restore_modifiers(
    mut keys: MessageReader<KeyboardInput>,
    mut input: Single<&mut EguiInput>,
    mut clipboard: ResMut<EguiClipboard>,
    mut held: Local<Modifiers>,
    mut reported: Local<Modifiers>,
) {
    let mut at_each_key = Vec::new();
    for key in keys.read() {
        match key.logical_key {
            Key::Shift => held.shift = key.state.is_pressed(),
            Key::Control => held.ctrl = key.state.is_pressed(),
            Key::Alt => held.alt = key.state.is_pressed(),
            Key::Super if cfg!(target_os = "macos") => held.mac_cmd = key.state.is_pressed(),
            _ => {}
        }
        held.command = if cfg!(target_os = "macos") { held.mac_cmd } else { held.ctrl };
        at_each_key
            .extend(bevy_to_egui_key(&key.logical_key).or(bevy_to_egui_physical_key(&key.key_code)).map(|_| *held));
    }
    let mut at_each_key = at_each_key.into_iter();
    let mut events = Vec::new();
    for mut event in input.events.drain(..) {
        match &mut event {
            // This comes in every frame, and egui never sleeps in a frame that has an event.
            Event::ModifiersChanged(now) => {
                *held = *now;
                if std::mem::replace(&mut *reported, *now) == *now {
                    continue;
                }
            }
            Event::Key { key, pressed, modifiers, .. } => {
                let then = at_each_key.next().unwrap_or(*modifiers);
                // Windows reports AltGr, which does type text, as Ctrl+Alt.
                if *pressed && then.command && !then.alt && !modifiers.command {
                    events.pop_if(|typed| matches!(typed, Event::Text(_)));
                    events.extend(match key {
                        egui::Key::C => Some(Event::Copy),
                        egui::Key::X => Some(Event::Cut),
                        egui::Key::V => clipboard.get_text().map(Event::Paste),
                        _ => None,
                    });
                }
                *modifiers = then;
            }
            _ => {}
        }
        events.push(event);
    }
    input.events = events;
}
