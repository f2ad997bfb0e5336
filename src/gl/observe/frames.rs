//! Frames, for screenshots.

use crate::exec::image::ImageView;
use crate::gl::surface::read_rgba;
use crate::journal::Journal;
use std::sync::atomic::{AtomicBool, Ordering};

/// An application with a window uses pbuffers for work on the side, which is not its picture.
static HAS_SHOWN_WINDOW: AtomicBool = AtomicBool::new(false);

pub fn note_window_frame(image: &ImageView) {
    if let Some(journal) = Journal::get() {
        HAS_SHOWN_WINDOW.store(true, Ordering::Relaxed);
        keep(journal, image);
    }
}

pub fn note_pbuffer_frame(journal: &Journal, image: &ImageView) {
    if !HAS_SHOWN_WINDOW.load(Ordering::Relaxed) {
        keep(journal, image);
    }
}

#[cold]
fn keep(journal: &Journal, image: &ImageView) {
    let (extent, image) = (image.extent(), image.without_srgb());
    journal.note_frame((extent.width, extent.height), &|y, row| read_rgba(&image, extent.height - 1 - y, row));
}
