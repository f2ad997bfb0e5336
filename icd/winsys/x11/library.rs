//! Opens a library of X11 on demand.

/// Defines a struct of C functions, and a static that holds it once the first of the files that exists is open.
macro_rules! library {
    (static $STATIC:ident: $Struct:ident = $files:expr; $($name:ident($($Parameter:ty),*) -> $Result:ty;)*) => {
        #[allow(non_snake_case, reason = "named as in C")]
        struct $Struct {
            $($name: unsafe extern "C" fn($($Parameter),*) -> $Result,)*
            _library: libloading::Library,
        }

        static $STATIC: std::sync::LazyLock<Option<$Struct>> = std::sync::LazyLock::new(|| {
            // SAFETY: X11's libraries are safe to load, and the types are those of their headers.
            unsafe {
                let library = $files.into_iter().find_map(|file| libloading::Library::new(file).ok())?;
                Some($Struct { $($name: *library.get(stringify!($name)).ok()?,)* _library: library })
            }
        });
    };
}

pub(super) use library;
