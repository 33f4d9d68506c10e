//! Where the stepper is, and where each command takes it. The position is its whole state.

use std::ops::Range;
use std::str::FromStr;

use crate::derivation::Change;
use crate::view::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Next,
    Back,
    /// To the end of the node that is entered here, or else to the next step.
    Over,
    /// To the end of the node that is being worked on.
    Out,
    /// Counted from 1.
    Go(usize),
    End,
}

impl FromStr for Command {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        match line {
            "" | "n" | "next" => Ok(Self::Next),
            "b" | "back" => Ok(Self::Back),
            "over" => Ok(Self::Over),
            "out" => Ok(Self::Out),
            "start" => Ok(Self::Go(1)),
            "end" => Ok(Self::End),
            _ => {
                let number = line.strip_prefix('g').and_then(|number| number.trim().parse().ok());
                number.map(Self::Go).ok_or_else(|| format!("`{line}` is not a command; `?` lists them."))
            }
        }
    }
}

pub struct Position<'s, 'r> {
    scene: &'s Scene<'r>,
    events: Range<usize>,
    now: usize,
}

impl<'s, 'r> Position<'s, 'r> {
    /// Nothing if the scene has no events.
    pub fn first(scene: &'s Scene<'r>) -> Option<Self> {
        let events = scene.timeline();
        (!events.is_empty()).then(|| Self { scene, now: events.start, events })
    }

    /// The index of the current event in the trace.
    pub fn event(&self) -> usize {
        self.now
    }

    pub fn number(&self) -> usize {
        self.now - self.events.start + 1
    }

    pub fn count(&self) -> usize {
        self.events.len()
    }

    /// A step past either end stays at that end.
    pub fn go(&mut self, command: Command) -> Result<(), String> {
        let recording = self.scene.recording;
        let event = recording.events[self.now];
        let end_of = |node| *recording.lifetime(node).end();
        let target = match command {
            Command::Over if matches!(event.change, Change::Enter) => end_of(event.node),
            Command::Next | Command::Over => self.now + 1,
            Command::Back => self.now.saturating_sub(1),
            Command::Out if self.now < end_of(event.node) => end_of(event.node),
            Command::Out => recording.derivation.parent(event.node).map_or(self.now + 1, end_of),
            Command::Go(number) if (1..=self.count()).contains(&number) => self.events.start + number - 1,
            Command::Go(number) => {
                return Err(format!("There is no step {number}; they go from 1 to {}.", self.count()));
            }
            Command::End => self.events.end,
        };
        self.now = target.clamp(self.events.start, self.events.end - 1);
        Ok(())
    }
}
