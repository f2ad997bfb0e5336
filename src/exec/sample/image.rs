//! Image loads, stores and atomics (GL 4.6 §8.26).

use super::{ImageRequest, ResultLanes, active, contains, for_active, position, reported_size};
use crate::exec::format::{Format, MAX_ELEMENT_BYTES, Texel};
use crate::exec::image::{Extent, ImageView, Position};
use crate::exec::shader::{BufferView, atomic_result};
use crate::glsl::builtins::AtomicOp;
use crate::glsl::types::{Scalar, Texture};

/// What an image variable reaches during one draw. With the default, every access is invalid.
#[derive(Default)]
pub struct ImageUnit<'a>(Option<(Store<'a>, Format)>);

enum Store<'a> {
    Image(ImageView),
    Buffer(BufferView<'a>),
}

impl ImageRequest<'_> {
    fn position(&self, lane: usize) -> Position {
        position(self.shape, |axis| self.coordinates[axis][lane].cast_unsigned(), self.sample.get(lane))
    }
}

impl<'a> ImageUnit<'a> {
    pub fn new(view: ImageView) -> Self {
        let format = view.format();
        Self(Some((Store::Image(view), format)))
    }

    pub fn buffer(texels: BufferView<'a>, format: Format) -> Self {
        Self(Some((Store::Buffer(texels), format)))
    }

    fn extent(&self) -> Extent {
        match &self.0 {
            None => Extent::default(),
            Some((Store::Image(view), _)) => view.extent(),
            Some((Store::Buffer(bytes), format)) => {
                Extent::new((bytes.byte_len() / format.element_bytes()) as u32, 1, 1)
            }
        }
    }

    fn holding(&self, at: Position) -> Option<&(Store<'a>, Format)> {
        self.0.as_ref().filter(|_| contains(self.extent(), self.samples(), at))
    }

    pub(super) fn read(&self, at: Position) -> Option<Texel> {
        let ((store, format), mut bytes) = (self.holding(at)?, [0; MAX_ELEMENT_BYTES]);
        let bytes = &mut bytes[..format.element_bytes()];
        match store {
            Store::Image(view) => view.read_bytes(at, bytes),
            Store::Buffer(buffer) => buffer.read_bytes(at.x as usize * bytes.len(), bytes),
        }
        Some(format.layout().decode(bytes))
    }

    fn write(&self, at: Position, texel: Texel) {
        let Some((store, format)) = self.holding(at) else { return };
        let bytes = &format.layout().encode(texel)[..format.element_bytes()];
        match store {
            Store::Image(view) => view.write_bytes(at, bytes),
            Store::Buffer(buffer) => buffer.write_bytes(at.x as usize * bytes.len(), bytes),
        }
    }

    pub fn load(&self, request: &ImageRequest<'_>, mut out: ResultLanes<'_>) {
        for_active(request.mask, &mut out, |lane| self.read(request.position(lane)).unwrap_or_default().0);
    }

    /// In order of lane.
    pub fn store(&self, request: &ImageRequest<'_>, texel: [&[u32]; 4]) {
        for lane in active(request.mask) {
            self.write(request.position(lane), Texel(texel.map(|lanes| lanes[lane])));
        }
    }

    /// In order of lane, on one thread. `operands` are the shader's: for a compare-and-swap the value to compare and
    /// then the new one, and otherwise only the first.
    pub fn atomic(&self, request: &ImageRequest<'_>, op: AtomicOp, operands: [&[u32]; 2], before: &mut [u32]) {
        for lane in active(request.mask) {
            let (at, operands) = (request.position(lane), operands.map(|lanes| lanes.get(lane).copied().unwrap_or(0)));
            let change = |before| atomic_result(op, request.shape.scalar == Scalar::Int, before, operands);
            match self.holding(at) {
                // The application may be changing the same word through a mapping.
                Some((Store::Buffer(buffer), Format::R32Uint | Format::R32Sint | Format::R32Float)) => {
                    before[lane] = buffer.update_word(at.x as usize, change);
                }
                _ => {
                    before[lane] = self.read(at).unwrap_or_default().0[0];
                    self.write(at, Texel([change(before[lane]), 0, 0, 0]));
                }
            }
        }
    }

    /// `imageSize`.
    pub fn size(&self, shape: Texture) -> [u32; 3] {
        reported_size(self.extent(), shape)
    }

    /// `imageSamples`.
    pub fn samples(&self) -> u32 {
        match &self.0 {
            None => 0,
            Some((Store::Image(view), _)) => view.samples(),
            Some((Store::Buffer(_), _)) => 1,
        }
    }
}
