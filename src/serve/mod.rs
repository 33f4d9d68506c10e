//! `whytype serve`: a course's site, held in memory and rebuilt on every change.
//!
//! No request ever leads to the file system, so nothing outside the built site can be served.

mod http;
mod preview;
mod routes;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::thread;

pub use self::preview::Event;
use self::preview::Preview;

/// Connections that are served at once; further ones wait. A browser opens about six.
const WORKERS: usize = 32;

/// Serves the course in `folder`, or else the bundled one, until the process is ended.
pub fn serve(folder: Option<&Path>, port: u16, tell: &dyn Fn(Event<'_>)) -> Result<(), String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| refusal(port, &error))?;
    let address = listener.local_addr().map_err(|error| refusal(port, &error))?;
    let (preview, stamps) = Preview::open(folder, tell)?;
    thread::scope(|scope| {
        for _ in 0..WORKERS {
            scope.spawn(|| {
                // A connection that breaks concerns only its own client.
                for stream in listener.incoming().flatten() {
                    http::exchange(&stream, |request| routes::respond(&preview, request)).ok();
                }
            });
        }
        tell(Event::Listening(address));
        preview.watch(stamps, tell);
    });
    Ok(())
}

fn refusal(port: u16, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::AddrInUse => {
            format!("port {port} is taken by another program; stop that one, or choose another port with `--port`")
        }
        _ => format!("cannot listen on port {port}: {error}; choose another port with `--port`"),
    }
}
