//! The last site that built, and the watch on the course that keeps it current.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::SocketAddr;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::lesson::{Audience, Findings, Stamps, messages};
use crate::site::{self, Engine, Files, Site};

/// Between two looks at the course. Looking, unlike asking to be notified, works on shared and
/// mounted folders too, and leaves out just the files that a build leaves out.
const PAUSE: Duration = Duration::from_millis(200);

/// What the person at the terminal is told.
pub enum Event<'a> {
    Listening(SocketAddr),
    Built { pages: usize },
    Found(&'a Findings),
}

#[derive(Clone, Default, serde::Serialize)]
pub struct State {
    #[serde(skip)]
    pub files: Arc<Files>,
    /// A digest of `files`, so that a page can tell that it is stale even after a restart.
    pub version: String,
    /// Why the course as it is now does not build.
    pub error: Option<String>,
}

pub struct Preview<'a> {
    folder: Option<&'a Path>,
    state: Mutex<State>,
}

impl<'a> Preview<'a> {
    /// Only a folder that cannot be read is an error: an error in the course is there to be mended.
    pub fn open(folder: Option<&'a Path>, tell: &dyn Fn(Event<'_>)) -> Result<(Self, Stamps), String> {
        let stamps = folder.map_or_else(|| Ok(Stamps::new()), site::stamps)?;
        let preview = Self { folder, state: Mutex::default() };
        preview.rebuild(tell);
        Ok((preview, stamps))
    }

    pub fn state(&self) -> State {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Rebuilds whenever the course differs from `stamps` and has come to rest. Returns only if it is the bundled one.
    pub fn watch(&self, stamps: Stamps, tell: &dyn Fn(Event<'_>)) {
        let Some(folder) = self.folder else { return };
        let (mut built, mut previous) = (Ok(stamps.clone()), Ok(stamps));
        loop {
            let start = Instant::now();
            let current = site::stamps(folder);
            // In a huge folder, looking must not keep a core busy.
            let pause = PAUSE.max(start.elapsed() * 5);
            // An editor may save by deleting and writing again.
            if current != built && current == previous {
                self.rebuild(tell);
                built.clone_from(&current);
            }
            previous = current;
            thread::sleep(pause);
        }
    }

    fn rebuild(&self, tell: &dyn Fn(Event<'_>)) {
        let mut findings = Findings::default();
        let state = match site::make(self.folder, Audience::Author, Some(&Engine::Server), &|_, _| {}, &mut findings) {
            Some(Site { files, .. }) => State { version: digest(&files), files: Arc::new(files), error: None },
            None => State { error: Some(messages(&findings.errors).join("\n\n")), ..self.state() },
        };
        self.state.lock().unwrap_or_else(PoisonError::into_inner).clone_from(&state);
        tell(Event::Found(&findings));
        if state.error.is_none() {
            tell(Event::Built { pages: site::pages_in(&state.files) });
        }
    }
}

fn digest(files: &Files) -> String {
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
