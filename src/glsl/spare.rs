//! Working memory that a thread keeps from one compile or link to the next. It is emptied, so it holds no result.
//!
//! The C library's allocator is the host's, and is slow for the few kilobytes that these buffers take.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

use hashbrown::HashTable;

/// A buffer that has grown past this many bytes is freed, so that one huge shader leaves nothing behind.
const KEPT_BYTES: usize = 1 << 20;

pub trait Reset {
    /// Makes it equal to its default, but for its capacity.
    fn reset(&mut self);
}

/// Implement it with [`reusable!`].
pub trait Reusable: Reset + Default + 'static {
    fn shelf() -> &'static LocalKey<Cell<Option<Self>>>;
}

/// An empty `T` from this thread's shelf, to which it goes back when it is dropped.
pub struct Spare<T: Reusable>(T);

impl<T: Reusable> Default for Spare<T> {
    fn default() -> Self {
        // A host can compile from a destructor of its own, after this thread's locals are gone.
        Self(T::shelf().try_with(Cell::take).ok().flatten().unwrap_or_default())
    }
}

impl<T: Reusable> Drop for Spare<T> {
    fn drop(&mut self) {
        self.0.reset();
        T::shelf().try_with(|shelf| shelf.set(Some(std::mem::take(&mut self.0)))).ok();
    }
}

impl<T: Reusable> Deref for Spare<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Reusable> DerefMut for Spare<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// Gives a type its shelf. With a list of a struct's fields, which must be whole, it also implements [`Reset`].
macro_rules! reusable {
    ($Struct:ident { $($field:ident),* $(,)? }) => {
        impl $crate::glsl::spare::Reset for $Struct {
            fn reset(&mut self) {
                let Self { $($field),* } = self;
                $($crate::glsl::spare::Reset::reset($field);)*
            }
        }
        $crate::glsl::spare::reusable!($Struct);
    };
    ($Type:ty) => {
        impl $crate::glsl::spare::Reusable for $Type {
            fn shelf() -> &'static std::thread::LocalKey<std::cell::Cell<Option<Self>>> {
                thread_local!(static SHELF: std::cell::Cell<Option<$Type>> = const { std::cell::Cell::new(None) });
                &SHELF
            }
        }
    };
}

pub(crate) use reusable;

macro_rules! reset_collections {
    ($([$($parameter:tt)*] $Collection:ty, $Item:ty;)*) => {$(
        impl<$($parameter)*> Reset for $Collection {
            fn reset(&mut self) {
                if self.capacity() * size_of::<$Item>() > KEPT_BYTES { *self = Self::default() } else { self.clear() }
            }
        }
    )*};
}

reset_collections! {
    [T] Vec<T>, T;
    [T] HashTable<T>, T;
    [T, S: Default] HashSet<T, S>, T;
    [K, V, S: Default] HashMap<K, V, S>, (K, V);
}

macro_rules! reset_scalars {
    ($($Scalar:ty),*) => {$(
        impl Reset for $Scalar {
            fn reset(&mut self) {
                *self = Self::default();
            }
        }
    )*};
}

reset_scalars!(bool, u32, usize);

#[cfg(test)]
mod tests {
    use super::{KEPT_BYTES, Spare};

    #[derive(Default)]
    struct Work {
        bytes: Vec<u8>,
        count: usize,
    }

    reusable!(Work { bytes, count });

    fn after_using(bytes: usize) -> Spare<Work> {
        let mut work = Spare::<Work>::default();
        *work = Work { bytes: vec![1; bytes], count: 1 };
        drop(work);
        Spare::default()
    }

    #[test]
    fn only_the_room_of_a_small_buffer_comes_back() {
        let next = after_using(100);
        assert_eq!((next.bytes.len(), next.bytes.capacity(), next.count), (0, 100, 0));
        assert_eq!(Spare::<Work>::default().bytes.capacity(), 0, "two users do not share one");
        assert_eq!(after_using(KEPT_BYTES + 1).bytes.capacity(), 0);
    }
}
