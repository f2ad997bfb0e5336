//! The tables of `glPixelMap` (GL 4.6 compatibility §8.4.3).

use super::{Addressing, PixelSink, PixelSource};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use bytemuck::Pod;

/// `GL_MAX_PIXEL_MAP_TABLE`.
pub const PIXEL_MAP_ENTRIES: usize = 256;

/// In the order of their enums, from `GL_PIXEL_MAP_I_TO_I` on. Each component has its own, from red to alpha.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PixelMap {
    Index,
    Stencil,
    IndexToComponent(usize),
    Component(usize),
}

impl PixelMap {
    fn at(place: u32) -> Option<Self> {
        match place as usize {
            0 => Some(Self::Index),
            1 => Some(Self::Stencil),
            place @ 2..6 => Some(Self::IndexToComponent(place - 2)),
            place @ 6..10 => Some(Self::Component(place - 6)),
            _ => None,
        }
    }

    fn place(self) -> usize {
        match self {
            Self::Index => 0,
            Self::Stencil => 1,
            Self::IndexToComponent(component) => 2 + component,
            Self::Component(component) => 6 + component,
        }
    }

    fn named(name: GLenum) -> GlResult<Self> {
        Self::at(name.wrapping_sub(GL_PIXEL_MAP_I_TO_I)).ok_or_else(|| GlError::bad_enum("pixel map", name))
    }

    fn holds_indices(self) -> bool {
        matches!(self, Self::Index | Self::Stencil)
    }
}

/// A number that a map is given or read as.
pub trait MapEntry: Pod + Into<f64> {
    /// What stands for a colour component of 1.
    const ONE: f64;

    fn nearest(value: f64) -> Self;
}

impl MapEntry for f32 {
    const ONE: f64 = 1.0;

    fn nearest(value: f64) -> Self {
        value as Self
    }
}

macro_rules! integer_entries {
    ($($Integer:ty),*) => {$(
        impl MapEntry for $Integer {
            const ONE: f64 = Self::MAX as f64;

            fn nearest(value: f64) -> Self {
                value.round() as Self
            }
        }
    )*};
}

integer_entries!(u16, u32);

/// One that was never given is empty.
#[derive(Default)]
pub struct PixelMaps([Vec<f64>; 10]);

impl PixelMaps {
    pub(super) fn entries(&self, map: PixelMap) -> &[f64] {
        let entries = &self.0[map.place()];
        if entries.is_empty() { &[0.0] } else { entries }
    }

    pub fn size(&self, name: GLenum) -> GlResult<usize> {
        Ok(self.entries(PixelMap::named(name)?).len())
    }

    /// The value of a `GL_PIXEL_MAP_*_SIZE`.
    pub fn size_value(&self, name: GLenum) -> Option<usize> {
        Some(self.entries(PixelMap::at(name.wrapping_sub(GL_PIXEL_MAP_I_TO_I_SIZE))?).len())
    }
}

/// Checks the size that a map is given.
pub fn checked_map_size(name: GLenum, size: i32) -> GlResult<usize> {
    let (map, entries) = (PixelMap::named(name)?, size as usize);
    let fits = (1..=PIXEL_MAP_ENTRIES).contains(&entries);
    ensure!(fits, InvalidValue, "a pixel map has from 1 to {PIXEL_MAP_ENTRIES} entries, not {size}");
    let is_valid = matches!(map, PixelMap::Component(_)) || entries.is_power_of_two();
    ensure!(is_valid, InvalidValue, "the size of {} must be a power of two, not {size}", EnumName(name));
    Ok(entries)
}

fn addressing_of<T>(entries: &[T]) -> Addressing {
    let mut addressing = Addressing::of_bytes(size_of_val(entries));
    addressing.unit_bytes = size_of::<T>();
    addressing
}

impl Context {
    pub fn set_pixel_map<T: MapEntry>(&mut self, name: GLenum, size: i32, source: &dyn PixelSource) -> GlResult {
        let (map, mut given) = (PixelMap::named(name)?, vec![T::zeroed(); checked_map_size(name, size)?]);
        self.with_unpack_bytes(source, &addressing_of(&given), |bytes| {
            let bytes = bytes.ok_or_else(|| error!(InvalidValue, "the entries are NULL"))?;
            bytes.copy_out(0, bytemuck::cast_slice_mut(&mut given));
            Ok(())
        })?;
        let convert = |entry: f64| match map {
            PixelMap::Index => entry,
            PixelMap::Stencil => entry.round(),
            _ => (entry / T::ONE).clamp(0.0, 1.0),
        };
        self.legacy.pixel_maps.0[map.place()] = given.into_iter().map(|entry| convert(entry.into())).collect();
        Ok(())
    }

    /// `capacity` is in bytes.
    pub fn get_pixel_map<T: MapEntry>(&self, name: GLenum, capacity: i32, sink: &dyn PixelSink) -> GlResult {
        let map = PixelMap::named(name)?;
        let scale = if map.holds_indices() { 1.0 } else { T::ONE };
        let entries = Vec::from_iter(self.legacy.pixel_maps.entries(map).iter().map(|entry| T::nearest(entry * scale)));
        let bytes: &[u8] = bytemuck::cast_slice(&entries);
        ensure!(capacity >= 0, InvalidValue, "bufSize is negative ({capacity})");
        ensure!(
            bytes.len() <= capacity as usize,
            InvalidOperation,
            "the map takes {} bytes, but bufSize is {capacity}",
            bytes.len()
        );
        self.with_pack_bytes(sink, &addressing_of(&entries), |room| room.copy_in(0, bytes.into()))
    }
}
