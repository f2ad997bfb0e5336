//! Where a display's windows are.

use super::display::DEVICE;
use super::enums::*;
use super::{Attributes, EglError, EglResult, Handle};
use crate::icd::winsys::x11::{Server, VisualKind, XlibDisplay};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    Surfaceless,
    Device,
    /// `EGL_DEFAULT_DISPLAY`: headless until a window is asked for, and then X11 if there is a server.
    Default,
    /// With the screen, if the application named one.
    X11(X11Source, Option<i32>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum X11Source {
    Environment,
    Xlib(XlibDisplay),
    /// With no connection, ours.
    Xcb(Handle),
}

/// A screen that can have windows.
#[derive(Clone)]
pub struct Screen {
    pub server: Arc<Server>,
    /// `None` if it has no visual that can show our images.
    pub visual: Option<u32>,
}

impl Platform {
    /// The platform that `eglGetDisplay` takes a native display for.
    ///
    /// # Safety
    /// As for [`Self::parse`].
    pub unsafe fn guess(native: Handle) -> Option<Self> {
        match native {
            Handle::NONE if std::env::var_os("EGL_PLATFORM").is_some_and(|name| name == "surfaceless") => {
                Some(Self::Surfaceless)
            }
            Handle::NONE => Some(Self::Default),
            // SAFETY: by this function's contract.
            _ => unsafe { XlibDisplay::recognize(native.0) }.map(|display| Self::X11(X11Source::Xlib(display), None)),
        }
    }

    /// The arguments of `eglGetPlatformDisplay`.
    ///
    /// # Safety
    /// `native` must be the application's own, which it keeps open for as long as it uses the display.
    pub unsafe fn parse(platform: i32, native: Handle, list: Attributes) -> EglResult<Self> {
        let screen = |attribute: i32| match *list {
            [] => Ok(None),
            [[name, screen]] if name == attribute => Ok(Some(screen)),
            _ => Err(EglError(EGL_BAD_ATTRIBUTE)),
        };
        let headless = |platform| if list.is_empty() { Ok(platform) } else { Err(EglError(EGL_BAD_ATTRIBUTE)) };
        let x11 = |source, attribute| Ok(Self::X11(source, screen(attribute)?));
        match (platform, native) {
            (EGL_PLATFORM_SURFACELESS_MESA, Handle::NONE) => headless(Self::Surfaceless),
            (EGL_PLATFORM_DEVICE_EXT, DEVICE) => headless(Self::Device),
            // With a server, the default display is this one, and libraries that ask in either way share its objects.
            (EGL_PLATFORM_X11_KHR, Handle::NONE) if list.is_empty() && Server::from_environment().is_some() => {
                Ok(Self::Default)
            }
            (EGL_PLATFORM_X11_KHR, Handle::NONE) => x11(X11Source::Environment, EGL_PLATFORM_X11_SCREEN_KHR),
            (EGL_PLATFORM_X11_KHR, _) => {
                // SAFETY: by this function's contract.
                let display = unsafe { XlibDisplay::recognize(native.0) }.ok_or(EglError(EGL_BAD_PARAMETER))?;
                x11(X11Source::Xlib(display), EGL_PLATFORM_X11_SCREEN_KHR)
            }
            (EGL_PLATFORM_XCB_EXT, _) => x11(X11Source::Xcb(native), EGL_PLATFORM_XCB_SCREEN_EXT),
            _ => Err(EglError(EGL_BAD_PARAMETER)),
        }
    }

    /// `None` if the platform has no windows, or its server or screen is not there.
    pub fn connect(self) -> Option<Screen> {
        let (server, number) = match self {
            Self::Surfaceless | Self::Device => return None,
            Self::Default => (Server::from_environment()?, None),
            Self::X11(X11Source::Environment | X11Source::Xcb(Handle::NONE), number) => {
                (Server::from_environment()?, number)
            }
            Self::X11(X11Source::Xlib(display), number) => (display.server()?, number),
            // SAFETY: the application keeps its connection open until `eglTerminate`, which calls `disconnect`.
            Self::X11(X11Source::Xcb(connection), number) => (unsafe { Server::from_xcb(connection.0) }?, number),
        };
        let visual =
            server.visuals(number.unwrap_or(server.default_screen))?.of(VisualKind::TrueColor).first().copied();
        Some(Screen { server, visual })
    }

    /// Nothing tells us when an xcb connection closes, so its use ends with the display.
    pub fn disconnect(self, screen: &Screen) {
        if matches!(self, Self::X11(X11Source::Xcb(connection), _) if connection != Handle::NONE) {
            screen.server.close();
        }
    }
}
