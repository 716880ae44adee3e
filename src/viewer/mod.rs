//! The window. Bevy owns the window and the GPU; everything on screen is laid out with egui from one [`Workspace`].

mod actions;
mod autosave;
mod blending;
mod commands;
mod dialogs;
mod editor;
mod exports;
mod files;
mod gpu;
mod jobs;
mod launch;
mod menu;
mod panels;
mod probe;
mod settings;
mod shell;
mod slow_frames;
mod theme;
mod tour;
mod view;
mod widgets;
mod workspace;

pub use launch::run;
use workspace::Workspace;
