//! A real window on a display of its own, driven with xdotool. It waits for conditions, never for a fixed time.

use crate::bitmap::Bitmap;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(120);

/// Software rendering takes every core, so windows take turns.
static TURN: Mutex<()> = Mutex::new(());

pub type Pixel = [f64; 2];

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Window {
    app: Option<Process>,
    _server: Process,
    display: String,
    /// Added to the environment of the next start.
    pub variables: Vec<(&'static str, &'static str)>,
    folder: tempfile::TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Window {
    pub fn open(input: &str) -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = tempfile::tempdir().unwrap();
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"])
            .arg("-fbdir")
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Process(xvfb.spawn().expect("Xvfb is missing; scripts/test installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        let mut window = Self { app: None, _server: server, display, variables: Vec::new(), folder, _turn: turn };
        window.start(input);
        window
    }

    /// Kills the app if it is running, and starts it again with the same home.
    pub fn start(&mut self, input: &str) {
        self.app = None;
        _ = std::fs::remove_file(self.path("probe.json"));
        let mut app = Command::new(env!("CARGO_BIN_EXE_isomarch"));
        // With no PATH and no session bus there is no system file dialog, whatever the machine has.
        app.args([input].into_iter().filter(|input| !input.is_empty()))
            .env_clear()
            .env("DISPLAY", &self.display)
            .env("PATH", self.folder.path())
            .env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        app.env("HOME", self.folder.path())
            .env("XDG_RUNTIME_DIR", self.folder.path())
            .env("ISOMARCH_PROBE", self.path("probe.json"));
        app.envs(self.variables.iter().copied()).stderr(std::fs::File::create(self.path("stderr.txt")).unwrap());
        self.app = Some(Process(app.current_dir(self.folder.path()).spawn().unwrap()));
        self.settled();
        self.xdotool(&["search", "--sync", "--name", "Isomarch", "windowmove", "0", "0", "windowfocus", "--sync"]);
    }

    pub fn start_with(&mut self, input: &str, settings: &Value) {
        std::fs::create_dir_all(self.path(".config/isomarch")).unwrap();
        std::fs::write(self.path(".config/isomarch/settings.json"), settings.to_string()).unwrap();
        self.start(input);
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn screenshot(&self) -> Bitmap {
        crate::screen::read_xwd(&self.path("Xvfb_screen0"))
    }

    pub fn xdotool(&self, arguments: &[&str]) {
        assert!(
            Command::new("xdotool")
                .args(arguments)
                .env("DISPLAY", &self.display)
                .status()
                .expect("xdotool is missing")
                .success()
        );
    }

    fn probe(&self) -> Option<Value> {
        serde_json::from_slice(&std::fs::read(self.path("probe.json")).ok()?).ok()
    }

    pub fn until<T>(&self, what: &str, found: impl Fn(&Value) -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            if let Some(found) = self.probe().as_ref().and_then(&found) {
                return found;
            }
            if started.elapsed() > PATIENCE {
                let probe = self.probe().unwrap_or_default();
                panic!("never saw {what}; on screen: {:?}\n{}", texts(&probe).collect::<Vec<_>>(), self.printed());
            }
            std::thread::sleep(Duration::from_millis(15));
        }
    }

    pub fn expect(&self, key: &str, value: impl Into<Value>) {
        let value = value.into();
        self.until(&format!("{key} = {value}"), |probe| {
            (probe[key] == value && probe["settled"] == true).then_some(())
        });
    }

    pub fn settled(&self) -> Value {
        self.until("the window settle", |probe| (probe["settled"] == true).then(|| probe.clone()))
    }

    /// Waits until no work is left whose result could still change the window.
    pub fn idle(&self) -> Value {
        self.until("the window's work end", |probe| (probe["idle"] == true).then(|| probe.clone()))
    }

    /// A notice counts even if it has gone again, since a busy machine may not look in time.
    pub fn see(&self, text: &str) {
        self.until(text, |probe| {
            texts(probe).chain(probe["news"].as_str()).any(|shown| shown.contains(text)).then_some(())
        });
    }

    /// Where the purple ring of the selected vertex is.
    pub fn ghost(&self) -> Pixel {
        self.until("the ghost", |probe| {
            serde_json::from_value(probe["ghost"].clone()).ok().filter(|_| probe["idle"] == true)
        })
    }

    /// The middle of the widget with this text. Moving there until it stays put lets menus and dialogs find their place.
    fn aim(&self, text: &str) {
        let middle = |probe: &Value| {
            let widgets =
                || probe["widgets"].as_array().into_iter().flatten().filter(|widget| widget["role"] != "TextRun");
            // An entry of a menu ends in its key, which unlike a further word has no small letter first.
            let is_entry = |widget: &&Value| {
                let rest = widget["text"].as_str().and_then(|own| own.strip_prefix(text)?.strip_prefix(' '));
                widget["role"] == "Button" && rest.is_some_and(|rest| !rest.starts_with(char::is_lowercase))
            };
            let widget = widgets().find(|widget| widget["text"] == text).or_else(|| widgets().find(is_entry))?;
            let edge = |index: usize| widget["rect"][index].as_f64();
            Some([(edge(0)? + edge(2)?) / 2.0, (edge(1)? + edge(3)?) / 2.0])
        };
        let mut last = None;
        while let Some(at) = Some(self.until(text, middle)).filter(|&at| last.replace(at) != Some(at)) {
            self.move_to(at.map(|side| side + 1.0));
            self.move_to(at);
        }
    }

    pub fn move_to(&self, at: Pixel) {
        let [x, y] = at.map(f64::round);
        self.xdotool(&["mousemove", &x.to_string(), &y.to_string()]);
        self.until("the pointer arrive", |probe| {
            let pointer: Pixel = serde_json::from_value(probe["pointer"].clone()).ok()?;
            (pointer.map(f64::round) == [x, y]).then_some(())
        });
    }

    /// Sends input, and waits until the window has had so many presses and releases.
    fn send(&self, arguments: &[&str], events: u64) {
        let before = self.until("the window", |probe| probe["inputs"].as_u64());
        self.xdotool(arguments);
        self.until("the input arrive", |probe| probe["inputs"].as_u64().filter(|&now| now >= before + events));
    }

    /// Results that arrive move widgets about, so it waits for them first.
    pub fn click(&self, text: &str) {
        self.idle();
        self.click_at_once(text);
    }

    pub fn click_at_once(&self, text: &str) {
        self.aim(text);
        self.send(&["click", "1"], 2);
    }

    /// Clicks the number that is nearest the widget with this text.
    pub fn click_field_beside(&self, text: &str) {
        let [x, y] = self.middle_of(text);
        let field = self.until("a number field", |probe| {
            let fields = probe["widgets"].as_array()?.iter().filter(|widget| widget["role"] == "SpinButton");
            let rects = fields.filter_map(|widget| serde_json::from_value::<[f64; 4]>(widget["rect"].clone()).ok());
            let middles = rects.map(|[left, top, right, bottom]| [(left + right) / 2.0, (top + bottom) / 2.0]);
            middles.min_by_key(|middle| f64::hypot(middle[0] - x, middle[1] - y) as u64)
        });
        self.click_at(field);
    }

    pub fn click_at(&self, at: Pixel) {
        self.move_to(at);
        self.send(&["click", "1"], 2);
    }

    pub fn right_click_at(&self, at: Pixel) {
        self.move_to(at);
        self.send(&["click", "3"], 2);
    }

    /// Clicks each in turn.
    pub fn choose(&self, texts: &[&str]) {
        texts.iter().for_each(|text| self.click(text));
    }

    pub fn vertex(&self, vertex: usize) -> Pixel {
        serde_json::from_value(self.settled()["vertices"][vertex].clone()).unwrap()
    }

    pub fn holding(&self, modifier: &str, act: impl FnOnce()) {
        self.xdotool(&["keydown", modifier]);
        act();
        self.xdotool(&["keyup", modifier]);
    }

    pub fn drag(&self, from: Pixel, to: Pixel) {
        self.press_at(from);
        self.move_to([(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0]);
        self.move_to(to);
        self.release();
    }

    pub fn press_at(&self, at: Pixel) {
        self.move_to(at);
        self.send(&["mousedown", "1"], 1);
    }

    pub fn release(&self) {
        self.send(&["mouseup", "1"], 1);
    }

    pub fn middle_of(&self, text: &str) -> Pixel {
        self.idle();
        self.aim(text);
        self.until("the pointer", |probe| serde_json::from_value(probe["pointer"].clone()).ok())
    }

    pub fn key(&self, key: &str) {
        self.send(&["key", key], 2);
    }

    /// Presses the keys while the app is stopped, so that they all reach it in one frame.
    pub fn keys_in_one_frame(&self, keys: &[&str]) {
        self.signal("STOP");
        self.xdotool(&[&["key"], keys].concat());
        self.signal("CONT");
    }

    fn signal(&self, name: &str) {
        let app = self.app.as_ref().unwrap().0.id();
        assert!(Command::new("sh").args(["-c", &format!("kill -{name} {app}")]).status().unwrap().success());
    }

    /// Does what Ctrl+C in the terminal does, and gives the exit status.
    pub fn interrupt(&mut self) -> Option<i32> {
        self.signal("INT");
        let app = std::cell::RefCell::new(self.app.take().unwrap());
        self.until("the app end", |_| app.borrow_mut().0.try_wait().unwrap()).code()
    }

    /// What the app has written to its terminal.
    pub fn printed(&self) -> String {
        std::fs::read_to_string(self.path("stderr.txt")).unwrap()
    }

    /// Replaces the contents of the focused field.
    pub fn type_over(&self, text: &str) {
        self.key("ctrl+a");
        self.send(
            &["type", "--", text],
            2 * text.chars().filter(|c| c.is_ascii_lowercase() || c.is_ascii_digit()).count() as u64,
        );
        self.until(text, |probe| {
            probe["widgets"].as_array()?.iter().any(|widget| widget["value"] == text).then_some(())
        });
    }

    /// Answers the dialog that asks for a path.
    pub fn give_path(&self, name: &str) {
        self.until("the path field", |probe| {
            (probe["typing"] == true && texts(probe).any(|text| text.starts_with("Type the f"))).then_some(())
        });
        self.type_over(name);
        self.key("Return");
    }

    /// The vertices of the shape on screen, by way of an exported OBJ.
    pub fn export(&self, name: &str) -> Vec<isomarch::internal::geometry::Point> {
        self.settled();
        self.key("ctrl+e");
        self.give_path(name);
        self.see(&format!("Wrote {name}"));
        read_obj(self.path(name))
    }
}

pub fn texts(probe: &Value) -> impl Iterator<Item = &str> {
    probe["widgets"].as_array().into_iter().flatten().filter_map(|widget| widget["text"].as_str())
}

pub fn read_obj(path: PathBuf) -> Vec<isomarch::internal::geometry::Point> {
    let text = std::fs::read_to_string(path).unwrap();
    let vertices = text.lines().filter_map(|line| line.strip_prefix("v "));
    vertices
        .map(|line| {
            isomarch::internal::geometry::Point::from_iterator(line.split(' ').map(|word| word.parse().unwrap()))
        })
        .collect()
}
