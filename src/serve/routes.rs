//! Who may ask, and what each address gives.

use std::sync::Mutex;

use askama::Template;
use percent_encoding::percent_decode_str;

use super::http::{BAD_REQUEST, FORBIDDEN, MOVED, NOT_ALLOWED, NOT_FOUND, OK, Request, Response};
use super::preview::{Preview, State};
use crate::playground;
use crate::render::fill;
use crate::render::html::Page;
use crate::site::address;

/// A course has no hidden files, so these addresses are free.
const STATUS: &str = ".whytype/status";
const LIVE_SCRIPT: &str = ".whytype/live.js";
const ANSWER: &str = ".whytype/answer";

const HTML: &str = "text/html; charset=utf-8";
const JSON: &str = "application/json";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";

/// One program is explained at a time, which bounds the memory that explaining takes.
static EXPLAINING: Mutex<()> = Mutex::new(());

/// What is added to each page, to keep it current.
#[derive(Template)]
#[template(path = "serve/live.html")]
struct Live<'a> {
    version: &'a str,
}

#[derive(Template)]
#[template(path = "serve/missing.html")]
struct Missing<'a> {
    path: &'a str,
    has_site: bool,
}

pub fn respond(preview: &Preview<'_>, request: &Request) -> Response {
    if let Err(why) = check_sender(request) {
        return Response::text(FORBIDDEN, why);
    }
    let Some(path) = request.target.split('?').next().and_then(|path| path.strip_prefix('/')) else {
        return Response::text(BAD_REQUEST, "An address starts with a slash.");
    };
    match (request.method.as_str(), &*percent_decode_str(path).decode_utf8_lossy()) {
        ("POST", ANSWER) => {
            let _lock = EXPLAINING.lock();
            Response::new(OK, JSON, playground::answer(&String::from_utf8_lossy(&request.body)))
        }
        (_, ANSWER) => Response::text(NOT_ALLOWED, "A question has to be posted.").with("Allow", "POST"),
        ("GET" | "HEAD", STATUS) => Response::new(OK, JSON, serde_json::to_vec(&preview.state()).unwrap_or_default()),
        ("GET" | "HEAD", LIVE_SCRIPT) => {
            Response::new(OK, JAVASCRIPT, include_str!("../../templates/js/serve/live.js"))
        }
        // As static hosts do, or the relative links of the folder's page would lead astray.
        ("GET" | "HEAD", path) if preview.state().files.contains_key(&format!("{path}/index.html")) => {
            let query = request.target.find('?').map_or("", |start| &request.target[start..]);
            Response::text(MOVED, "This is a folder.").with("Location", &format!("/{}/{query}", address(path)))
        }
        ("GET" | "HEAD", path) => file(&preview.state(), path),
        _ => Response::text(NOT_ALLOWED, "The site can only be read.").with("Allow", "GET, HEAD"),
    }
}

/// A page from elsewhere can reach 127.0.0.1: directly, with its own `Origin`, or by pointing its own
/// name here, with that as `Host`. Any port will do, as a tunnel may change it.
fn check_sender(request: &Request) -> Result<(), &'static str> {
    let is_local = |host: &str| {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && port.parse::<u16>().is_ok()
    };
    match request.header("host")[..] {
        [host] if is_local(host) => {
            let is_own = request.header("origin").iter().all(|origin| origin.strip_prefix("http://") == Some(host));
            if is_own { Ok(()) } else { Err("whytype answers only its own pages.") }
        }
        _ => Err("whytype answers only at 127.0.0.1 and localhost."),
    }
}

fn file(state: &State, path: &str) -> Response {
    let path = if path.is_empty() || path.ends_with('/') { format!("{path}index.html") } else { path.to_owned() };
    let live = |page: &[u8]| [page, fill(&Live { version: &state.version }).as_bytes()].concat();
    match (state.files.get(&path), media_type(&path)) {
        (Some(page), HTML) => Response::new(OK, HTML, live(page)),
        (Some(bytes), media_type) => Response::new(OK, media_type, bytes.as_slice()),
        // This page is live too: it becomes the one asked for once that is built.
        (None, _) => {
            let content = fill(&Missing { path: &path, has_site: !state.files.is_empty() });
            let page = fill(&Page { title: "No such page", site: None, content: &content });
            Response::new(NOT_FOUND, HTML, live(page.as_bytes()))
        }
    }
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "html" | "htm" => HTML,
        "css" => "text/css; charset=utf-8",
        "js" => JAVASCRIPT,
        "json" => JSON,
        "txt" | "tex" | "csv" => "text/plain; charset=utf-8",
        "woff2" => "font/woff2",
        "pdf" => "application/pdf",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "mp4" => "video/mp4",
        "webm" => "video/webm",
        _ => "application/octet-stream",
    }
}
