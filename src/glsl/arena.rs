//! Flat storage for trees: typed handles into vectors, so that no node is allocated or dropped alone.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// One item of an [`Arena`].
pub struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub fn from_index(index: usize) -> Self {
        Self(index as u32, PhantomData)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Neighbouring items of an [`Arena`].
pub struct List<T> {
    start: u32,
    len: u32,
    item: PhantomData<fn() -> T>,
}

impl<T> List<T> {
    pub const EMPTY: Self = Self { start: 0, len: 0, item: PhantomData };

    pub fn len(self) -> usize {
        self.len as usize
    }

    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    pub fn part(self, offset: usize, len: usize) -> Self {
        debug_assert!(offset + len <= self.len());
        Self { start: self.start + offset as u32, len: len as u32, item: PhantomData }
    }

    pub fn ids(self) -> impl DoubleEndedIterator<Item = Id<T>> + ExactSizeIterator + Clone {
        (self.start..self.start + self.len).map(|index| Id(index, PhantomData))
    }
}

impl<T> From<Id<T>> for List<T> {
    fn from(only: Id<T>) -> Self {
        Self { start: only.0, len: 1, item: PhantomData }
    }
}

// Derives would ask `T` itself for each trait.
macro_rules! plain_handle {
    ($handle:ident, |$this:ident| $key:expr) => {
        impl<T> Clone for $handle<T> {
            fn clone(&self) -> Self {
                *self
            }
        }
        impl<T> Copy for $handle<T> {}
        impl<T> PartialEq for $handle<T> {
            fn eq(&self, other: &Self) -> bool {
                let key = |$this: &Self| $key;
                key(self) == key(other)
            }
        }
        impl<T> Eq for $handle<T> {}
        impl<T> Hash for $handle<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                let $this = self;
                $key.hash(state);
            }
        }
        impl<T> fmt::Debug for $handle<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                write!(f, "#{:?}", $key)
            }
        }
    };
}
plain_handle!(Id, |id| id.0);
plain_handle!(List, |list| (list.start, list.len));

#[derive(Debug)]
pub struct Arena<T>(Vec<T>);

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Arena<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Id<T> {
        self.0.push(item);
        Id::from_index(self.0.len() - 1)
    }

    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> List<T> {
        let start = self.0.len();
        self.0.extend(items);
        self.since(start)
    }

    /// Everything pushed since the arena had `start` items.
    pub fn since(&self, start: usize) -> List<T> {
        List { start: start as u32, len: (self.0.len() - start) as u32, item: PhantomData }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<T>, &T)> + Clone {
        self.0.iter().enumerate().map(|(index, item)| (Id::from_index(index), item))
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;
    #[inline]
    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<T> Index<List<T>> for Arena<T> {
    type Output = [T];
    #[inline]
    fn index(&self, list: List<T>) -> &[T] {
        &self.0[list.start as usize..][..list.len()]
    }
}

/// Runs one level of a recursive walk, on a new stack segment if the host's thread is short of stack.
#[inline]
pub fn descend<R>(walk: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 1 << 20, walk)
}

/// Whether a walk that counts its levels should call [`descend`] at this one. Those between fit in its margin.
#[inline]
pub fn is_due_to_descend(depth: usize) -> bool {
    // Frames are far larger without optimisation.
    depth.is_multiple_of(if cfg!(debug_assertions) { 4 } else { 12 })
}
