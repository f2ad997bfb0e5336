use super::*;
use crate::exec::format::{Format, Texel};

fn red_image(width: u32, values: &[u8]) -> ImageView {
    let view = ImageView::allocate(Format::R8, Extent::new(width, values.len() as u32 / width, 1), 1).unwrap();
    view.write_bytes(Position::default(), values);
    view
}

fn bytes<const N: usize>(view: &ImageView) -> [u8; N] {
    let mut bytes = [0; N];
    view.read_bytes(Position::default(), &mut bytes);
    bytes
}

fn row_blit(source_x: [i32; 2], target_x: [i32; 2], linear: bool) -> Blit {
    Blit { source_x, target_x, source_y: [0, 1], target_y: [0, 1], clip: [0..4, 0..1], linear }
}

#[test]
fn an_absurd_image_is_refused() {
    let extent = Extent::new(u32::MAX, u32::MAX, u32::MAX);
    assert_eq!(ImageView::allocate(Format::Rgba32Float, extent, 4).err(), Some(OutOfMemory));
}

#[test]
fn a_masked_clear_keeps_the_other_bits() {
    let view = ImageView::allocate(Format::Depth24Stencil8, Extent::new(2, 1, 1), 1).unwrap();
    let layout = view.format().layout();
    view.clear(Region::whole(view.extent()), Texel::from_depth_stencil(1.0, 5), &layout.mask([true; 4]));
    let second = Region { origin: Position::new(1, 0, 0), extent: Extent::new(1, 1, 1) };
    view.clear(second, Texel::from_depth_stencil(0.0, 9), &layout.mask([false, true, false, false]));
    assert_eq!(bytes(&view), [5, 255, 255, 255, 9, 255, 255, 255]);
}

#[test]
fn blits_flip_scale_and_clip() {
    let source = red_image(2, &[0, 200]);
    for (blit, expected) in [
        (row_blit([0, 2], [1, 3], false), [9, 0, 200, 9]),
        (row_blit([0, 2], [4, 0], false), [200, 200, 0, 0]),
        (row_blit([0, 2], [0, 4], true), [0, 50, 150, 200]),
        (row_blit([-1, 3], [0, 4], false), [9, 0, 200, 9]),
        (row_blit([i32::MIN, i32::MAX], [i32::MIN, i32::MAX], false), [0, 200, 9, 9]),
    ] {
        let target = red_image(4, &[9; 4]);
        blit.run(&source, &target, [true; 4]);
        assert_eq!(bytes(&target), expected, "{blit:?}");
    }
}

#[test]
fn a_resolve_averages_the_samples() {
    let source = ImageView::allocate(Format::R8, Extent::new(1, 1, 1), 4).unwrap();
    source.write_bytes(Position::default(), &[0, 40, 80, 120]);
    let target = red_image(1, &[0]);
    row_blit([0, 1], [0, 1], false).run(&source, &target, [true; 4]);
    assert_eq!(bytes(&target), [60]);
}

#[test]
fn downsampling_averages_each_box() {
    let target = red_image(2, &[0, 0]);
    downsample(&red_image(4, &[0, 40, 8, 8, 80, 120, 4, 4]), &target);
    assert_eq!(bytes(&target), [60, 6]);
}
