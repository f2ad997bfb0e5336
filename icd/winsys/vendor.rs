//! What libglvnd asks of both its EGL and its GLX vendors: a dispatch function for each extension function.
//!
//! libglvnd hands one vendor's dispatch function to the application, which then calls it with any vendor's objects.

use crate::icd::entry_points::Address;
use crate::icd::pointer::Text;
use std::sync::atomic::{AtomicI32, Ordering};

/// libglvnd's handle for a vendor library, or 0.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Vendor(pub usize);

pub struct Dispatcher {
    pub name: &'static str,
    pub address: Address,
    /// The function's place in libglvnd's tables.
    pub index: &'static AtomicI32,
}

/// Defines `DISPATCHERS`. Each row finds the vendor for its arguments, and calls the function that the module's
/// `fetch(vendor, index)` gives. If there is none, it returns zero.
macro_rules! dispatchers {
    ($($name:ident($($argument:ident: $Type:ty),*) -> $Result:ty => $vendor:expr;)*) => {
        static DISPATCHERS: &[$crate::icd::winsys::vendor::Dispatcher] = &[$({
            static INDEX: std::sync::atomic::AtomicI32 = std::sync::atomic::AtomicI32::new(-1);
            extern "C-unwind" fn dispatch($($argument: $Type),*) -> $Result {
                let address: usize = fetch($vendor, INDEX.load(std::sync::atomic::Ordering::Relaxed));
                // SAFETY: the address is null, or that of some vendor's function of this name.
                let function = unsafe { std::mem::transmute::<usize, Option<extern "C-unwind" fn($($Type),*) -> $Result>>(address) };
                function.map(|function| function($($argument),*)).unwrap_or_default()
            }
            let address = $crate::icd::entry_points::Address(dispatch as _);
            $crate::icd::winsys::vendor::Dispatcher { name: stringify!($name), address, index: &INDEX }
        }),*];

        extern "C" fn dispatch_address(name: Text) -> usize {
            $crate::icd::winsys::vendor::find(DISPATCHERS, name).map_or(0, |found| found.address.0 as usize)
        }

        extern "C" fn set_dispatch_index(name: Text, index: i32) {
            $crate::icd::winsys::vendor::set_index(DISPATCHERS, name, index);
        }
    };
}

pub(crate) use dispatchers;

pub fn find(dispatchers: &'static [Dispatcher], name: Text) -> Option<&'static Dispatcher> {
    let name = name.bytes().ok()?;
    dispatchers.iter().find(|dispatcher| dispatcher.name.as_bytes() == name)
}

pub fn set_index(dispatchers: &'static [Dispatcher], name: Text, index: i32) {
    if let Some(dispatcher) = find(dispatchers, name) {
        dispatcher.index.store(index, Ordering::Relaxed);
    }
}
