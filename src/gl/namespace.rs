//! The names of one kind of object.

use super::{GlResult, ensure, error};
use crate::exec::allocation;
use rustc_hash::FxHashMap;
use std::marker::PhantomData;

/// A typed object name. Define one with [`object_name!`].
pub trait ObjectName: Copy + From<u32> + Into<u32> {
    /// What the object is called in messages.
    const KIND: &'static str;
}

/// Defines the name type of a kind of object: `object_name!(BufferName, "buffer")`. It is shown as "buffer 3".
macro_rules! object_name {
    ($Name:ident, $kind:literal) => {
        #[doc = concat!("The name of a ", $kind, " object.")]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(transparent)]
        pub struct $Name(pub u32);

        impl $crate::gl::namespace::ObjectName for $Name {
            const KIND: &'static str = $kind;
        }

        impl From<u32> for $Name {
            fn from(name: u32) -> Self {
                Self(name)
            }
        }

        impl From<$Name> for u32 {
            fn from(name: $Name) -> Self {
                name.0
            }
        }

        impl std::fmt::Display for $Name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                write!(formatter, concat!($kind, " {}"), self.0)
            }
        }
    };
}

pub(crate) use object_name;

struct Slot<T> {
    /// `None` while the name is generated but not yet bound.
    object: Option<T>,
    /// From `glObjectLabel`.
    label: Vec<u8>,
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self { object: None, label: Vec::new() }
    }
}

/// Maps names to objects and their debug labels. A name is unused, reserved (by `glGen*`), or has an object.
/// Names count up from 1 and are not used again soon, so a stale name is an error and not another object.
pub struct Namespace<N, T> {
    slots: FxHashMap<u32, Slot<T>>,
    last: u32,
    name: PhantomData<N>,
}

impl<N, T> Default for Namespace<N, T> {
    fn default() -> Self {
        Self { slots: FxHashMap::default(), last: 0, name: PhantomData }
    }
}

// The look-ups are not inlined: each is some 200 bytes, and has dozens of callers.
impl<N: ObjectName, T> Namespace<N, T> {
    /// Makes sure that the table need not grow for `count` more names, and that one more object would fit.
    #[inline(never)]
    pub fn make_room(&mut self, count: usize) -> GlResult {
        let wanted = self.slots.len().saturating_add(count);
        let growth = if wanted > self.slots.capacity() { Self::table_bytes(wanted) } else { 0 };
        let has_room = allocation::check_kept(growth).is_ok() && self.slots.try_reserve(count).is_ok();
        ensure!(has_room, OutOfMemory, "no memory for {count} more {} names", N::KIND);
        Ok(())
    }

    /// At most: a table doubles, and is never full.
    fn table_bytes(names: usize) -> usize {
        names.saturating_mul(5 * size_of::<(u32, Slot<T>)>() / 2)
    }

    /// Gives back a large table that is nearly empty.
    fn shrink(&mut self) {
        let (len, capacity) = (self.slots.len(), self.slots.capacity());
        if capacity > 1 << 14 && len < capacity / 16 && allocation::check_scratch(Self::table_bytes(len)).is_ok() {
            self.slots.shrink_to_fit();
        }
    }

    /// Reserves one unused name.
    #[inline(never)]
    pub fn reserve(&mut self) -> N {
        loop {
            self.last = self.last.checked_add(1).unwrap_or(1);
            if !self.slots.contains_key(&self.last) {
                self.slots.insert(self.last, Slot::default());
                return self.last.into();
            }
        }
    }

    /// `glGen*`: reserves names.
    pub fn generate(&mut self, names: &mut [N]) -> GlResult {
        self.make_room(names.len())?;
        names.fill_with(|| self.reserve());
        Ok(())
    }

    /// `glCreate*`: makes objects under new names.
    pub fn create(&mut self, names: &mut [N], mut make: impl FnMut(N) -> T) -> GlResult {
        self.generate(names)?;
        for &name in &*names {
            if allocation::check_kept(0).is_err() {
                names.iter().for_each(|&name| drop(self.remove(name)));
                return Err(error!(OutOfMemory, "no memory for {} {} objects", names.len(), N::KIND));
            }
            self.insert(name, make(name));
        }
        Ok(())
    }

    /// Makes objects under `count` consecutive names, and gives the first. `None` if there is no such run.
    pub fn create_run(&mut self, count: u32, mut make: impl FnMut() -> T) -> GlResult<Option<N>> {
        const MOST: u32 = 1 << 24;
        ensure!(count <= MOST, OutOfMemory, "no memory for {count} {} names", N::KIND);
        self.make_room(count as usize)?;
        let mut before = self.last;
        while let Some(last) = before.checked_add(count).filter(|_| count > 0) {
            if let Some(used) = (before + 1..=last).rfind(|name| self.slots.contains_key(name)) {
                before = used;
                continue;
            }
            (before + 1..=last).for_each(|name| self.insert(name.into(), make()));
            self.last = last;
            return Ok(Some((before + 1).into()));
        }
        Ok(None)
    }

    /// Frees `count` consecutive names, of which any may be unused.
    pub fn remove_run(&mut self, first: N, count: u32) {
        let first: u32 = first.into();
        if count as usize > self.slots.len() {
            self.slots.retain(|&name, _| name < first || name - first >= count);
        } else {
            (first..=u32::MAX).take(count as usize).for_each(|name| drop(self.slots.remove(&name)));
        }
        self.shrink();
    }

    /// Gives `name` an object, whether or not it was reserved.
    #[inline(never)]
    pub fn insert(&mut self, name: N, object: T) {
        self.slots.entry(name.into()).or_default().object = Some(object);
    }

    /// `glBind*`: the object of `name`, made now if this is its first binding. A name that `glGen*` did not give is
    /// `GL_INVALID_OPERATION` unless `allow_unreserved`.
    pub fn get_or_create(&mut self, name: N, allow_unreserved: bool, make: impl FnOnce() -> T) -> GlResult<&mut T> {
        if !self.contains(name) {
            let is_reserved = self.is_reserved(name);
            ensure!(
                is_reserved || allow_unreserved,
                InvalidOperation,
                "{} is not a generated {} name",
                name.into(),
                N::KIND
            );
            self.make_room(usize::from(!is_reserved))?;
        }
        Ok(self.slots.entry(name.into()).or_default().object.get_or_insert_with(make))
    }

    /// Whether the name is in use, with or without an object.
    #[inline(never)]
    pub fn is_reserved(&self, name: N) -> bool {
        self.slots.contains_key(&name.into())
    }

    /// `glIs*`: whether the name has an object.
    pub fn contains(&self, name: N) -> bool {
        self.get(name).is_some()
    }

    #[inline(never)]
    pub fn get(&self, name: N) -> Option<&T> {
        self.slots.get(&name.into())?.object.as_ref()
    }

    #[inline(never)]
    pub fn get_mut(&mut self, name: N) -> Option<&mut T> {
        self.slots.get_mut(&name.into())?.object.as_mut()
    }

    /// Every object, in no particular order.
    pub fn objects(&self) -> impl Iterator<Item = &T> {
        self.slots.values().filter_map(|slot| slot.object.as_ref())
    }

    /// The object, or `GL_INVALID_OPERATION` as direct state access gives.
    pub fn existing(&mut self, name: N) -> GlResult<&mut T> {
        self.get_mut(name).ok_or_else(|| error!(InvalidOperation, "there is no {} {}", N::KIND, name.into()))
    }

    /// `glDelete*`: frees the name, and returns its object if it had one.
    #[inline(never)]
    pub fn remove(&mut self, name: N) -> Option<T> {
        let slot = self.slots.remove(&name.into())?;
        self.shrink();
        slot.object
    }

    /// The debug label of an object, or `GL_INVALID_VALUE` (GL 4.6 §20.7).
    pub fn label(&mut self, name: N) -> GlResult<&mut Vec<u8>> {
        let slot = self.slots.get_mut(&name.into()).filter(|slot| slot.object.is_some());
        slot.map(|slot| &mut slot.label).ok_or_else(|| error!(InvalidValue, "there is no {} {}", N::KIND, name.into()))
    }
}
