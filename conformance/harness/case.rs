//! One case, and how it is run.

use super::expect_error;
use crate::client::egl::{Context, Profile};
use crate::client::gl::GL_NO_ERROR;
use std::sync::Mutex;

/// Lists functions as cases, by what they need: `cases![Core: a, b; Compatibility: c]`.
macro_rules! cases {
    ($($setup:ident: $($function:ident),+);+ $(;)?) => {
        vec![$($($crate::harness::Case::new(stringify!($function), $crate::harness::Setup::$setup, $function)),+),+]
    };
}

pub type Group = (&'static str, Vec<Case>);

/// What is current when a case starts.
#[derive(Clone, Copy)]
pub enum Setup {
    Core,
    Compatibility,
    Es,
    NoContext,
}

pub enum Outcome {
    Pass,
    Fail(String),
    NotSupported(String),
}

pub struct Case {
    pub name: String,
    setup: Setup,
    body: Box<dyn FnOnce() + Send>,
}

struct NotSupported(String);

/// Ends a case that cannot run on this machine.
pub fn not_supported(reason: &str) -> ! {
    std::panic::resume_unwind(Box::new(NotSupported(reason.to_owned())))
}

/// The place and text of each panic in the running case, on any of its threads.
static PANICS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn keep_panic_messages() {
    std::panic::set_hook(Box::new(|panic| PANICS.lock().expect("not poisoned").push(panic.to_string())));
}

impl Case {
    pub fn new(name: impl Into<String>, setup: Setup, body: impl FnOnce() + Send + 'static) -> Self {
        Self { name: name.into(), setup, body: Box::new(body) }
    }

    /// Runs the case on a thread and a context of its own. It fails if it panics or leaves a GL error unread.
    pub fn run(self) -> Outcome {
        let thread = std::thread::spawn(move || {
            let _context = match self.setup {
                Setup::Core => Context::current(Profile::Core),
                Setup::Compatibility => Context::current(Profile::Compatibility),
                Setup::Es => Context::current_es(3),
                Setup::NoContext => return (self.body)(),
            };
            (self.body)();
            expect_error(GL_NO_ERROR);
        });
        let result = thread.join();
        let messages = std::mem::take(&mut *PANICS.lock().expect("not poisoned"));
        match result.map_err(|payload| payload.downcast::<NotSupported>()) {
            Ok(()) => Outcome::Pass,
            Err(Ok(reason)) => Outcome::NotSupported(reason.0),
            Err(Err(_)) => Outcome::Fail(messages.join("\n")),
        }
    }
}
