//! The full-screen stepper: the terminal, and what each key does.

use std::cell::Cell;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use signal_hook::consts::TERM_SIGNALS;

use super::machine::{Command, Stepper, Why};

/// In rows: two rules.
const SCROLL: isize = 4;

/// Each key as `?` lists it.
pub const KEYS: [(&str, &str); 15] = [
    ("→  n  Space  Enter", "next step"),
    ("←  b  Backspace", "previous step"),
    ("↓  o", "step over the rule that starts here"),
    ("↑  O", "step out of the current rule"),
    ("Home  <", "first step"),
    ("End  >", "last step"),
    ("g", "go to a step by its number"),
    ("u", "next unification step"),
    ("f", "the failure"),
    ("r  /", "next use of a rule; Enter alone repeats the last"),
    ("s", "the inference, or the textbook tree"),
    ("k  j", "scroll the derivation up, down"),
    ("w", "why this fails, or this expression has its type"),
    ("?", "this list"),
    ("q  Ctrl-C", "quit"),
];

pub enum Mode {
    Stepping,
    Help,
    /// With the index of the link whose place is marked.
    Why(Why, usize),
    /// What has been typed of a step's number, or of a rule's name.
    Number(String),
    Name(String),
}

pub struct Screen<'r> {
    pub stepper: Stepper<'r>,
    pub mode: Mode,
    /// Why the last key did nothing.
    pub notice: Option<String>,
    pub colour: bool,
    /// By how many rows the derivation is moved from where the step puts it. Drawing keeps it within bounds.
    pub scroll: Cell<isize>,
    last_rule: String,
}

/// Runs until the user quits or the process is told to end. The terminal is restored either way.
pub fn run(stepper: Stepper<'_>) -> io::Result<()> {
    let ended = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&ended))?;
    }
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let outcome = ratatui::try_init().and_then(|mut terminal| Screen::new(stepper, colour).run(&mut terminal, &ended));
    ratatui::try_restore().and(outcome)
}

impl<'r> Screen<'r> {
    pub fn new(stepper: Stepper<'r>, colour: bool) -> Self {
        Self { stepper, mode: Mode::Stepping, notice: None, colour, scroll: Cell::new(0), last_rule: String::new() }
    }

    fn run(&mut self, terminal: &mut DefaultTerminal, ended: &AtomicBool) -> io::Result<()> {
        loop {
            // Keys that are already waiting come first, so that holding one down never lags.
            if !event::poll(Duration::ZERO)? {
                terminal.draw(|frame| self.draw(frame))?;
            }
            while !event::poll(Duration::from_millis(200))? {
                if ended.load(Ordering::Relaxed) {
                    return Ok(());
                }
            }
            let key = event::read()?.as_key_event().filter(|key| key.kind != KeyEventKind::Release);
            if key.is_some_and(|key| !self.press(key)) {
                return Ok(());
            }
        }
    }

    /// Returns whether to go on.
    pub fn press(&mut self, key: KeyEvent) -> bool {
        // Windows reports AltGr, which many keyboards need for some signs, as Ctrl and Alt together.
        if key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT) {
            return !matches!(key.code, KeyCode::Char('c' | 'd'));
        }
        self.notice = None;
        match (&mut self.mode, key.code) {
            (Mode::Number(typed) | Mode::Name(typed), KeyCode::Char(c)) => typed.push(c),
            (Mode::Number(typed) | Mode::Name(typed), KeyCode::Backspace) => {
                typed.pop();
            }
            (Mode::Number(_) | Mode::Name(_), KeyCode::Enter) => self.submit(),
            (_, KeyCode::Char('q')) => return false,
            (Mode::Why(why, link), KeyCode::Down | KeyCode::Right) => {
                *link = (*link + 1).min(why.links.len().saturating_sub(1))
            }
            (Mode::Why(_, link), KeyCode::Up | KeyCode::Left) => *link = link.saturating_sub(1),
            (Mode::Stepping, code) => self.step(code),
            _ => self.mode = Mode::Stepping,
        }
        true
    }

    fn step(&mut self, code: KeyCode) {
        let command = match code {
            KeyCode::Right | KeyCode::Enter | KeyCode::PageDown | KeyCode::Char('n' | ' ') => Command::Next,
            KeyCode::Left | KeyCode::Backspace | KeyCode::PageUp | KeyCode::Char('b') => Command::Back,
            KeyCode::Down | KeyCode::Char('o') => Command::Over,
            KeyCode::Up | KeyCode::Char('O') => Command::Out,
            KeyCode::Home | KeyCode::Char('<') => Command::Start,
            KeyCode::End | KeyCode::Char('>') => Command::End,
            KeyCode::Char('u') => Command::Unification,
            KeyCode::Char('f') => Command::Failure,
            KeyCode::Char('s') => Command::Toggle,
            _ => return self.open(code),
        };
        self.scroll.set(0);
        self.notice = self.stepper.go(&command).err();
    }

    fn open(&mut self, code: KeyCode) {
        match code {
            KeyCode::Char('?' | 'h') => self.mode = Mode::Help,
            KeyCode::Char('j') => self.scroll.set(self.scroll.get() + SCROLL),
            KeyCode::Char('k') => self.scroll.set(self.scroll.get() - SCROLL),
            KeyCode::Char('g') => self.mode = Mode::Number(String::new()),
            KeyCode::Char('r' | '/') => self.mode = Mode::Name(String::new()),
            KeyCode::Char('w') => match self.stepper.why() {
                Ok(why) => self.mode = Mode::Why(why, 0),
                Err(notice) => self.notice = Some(notice),
            },
            _ => {}
        }
    }

    fn submit(&mut self) {
        let command = match std::mem::replace(&mut self.mode, Mode::Stepping) {
            Mode::Number(typed) => {
                typed.trim().parse().map(Command::Go).map_err(|_| format!("`{typed}` is not the number of a step."))
            }
            Mode::Name(typed) if !typed.trim().is_empty() => {
                self.last_rule = typed.trim().to_owned();
                Ok(Command::Rule(self.last_rule.clone()))
            }
            _ if self.last_rule.is_empty() => Err("Type the name of a rule.".to_owned()),
            _ => Ok(Command::Rule(self.last_rule.clone())),
        };
        self.scroll.set(0);
        self.notice = command.and_then(|command| self.stepper.go(&command)).err();
    }
}
