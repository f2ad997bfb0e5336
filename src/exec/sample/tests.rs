use super::chunk::{CHUNK, log2};
use super::sampler::Sampler;
use super::*;
use crate::exec::image::ImageView;
use crate::exec::texture::{Filter, SamplerState, Wrap};
use proptest::prelude::*;

const FLAT: Texture = Texture { scalar: Scalar::Float, dimension: Dimension::D2, arrayed: false, shadow: false };

/// Levels from `size` down, each texel with the value that `value` gives for its level and position.
fn texture(
    format: Format,
    size: Extent,
    sampler: SamplerState,
    value: impl Fn(u32, Position) -> f32,
) -> TextureSnapshot {
    let level = |level: u32| {
        let extent = Extent::new((size.width >> level).max(1), (size.height >> level).max(1), size.layers);
        let view = ImageView::allocate(format, extent, 1).unwrap();
        for row in crate::exec::image::Region::whole(extent).rows(1) {
            let texel = |x| Texel::from_floats([value(level, Position { x, ..row }); 4]);
            view.write_row(row, &(0..extent.width).map(texel).collect::<Vec<_>>(), None);
        }
        view
    };
    let levels = (0..=size.width.max(size.height).ilog2()).map(level).collect();
    TextureSnapshot { levels, sampler, swizzle: format.base().swizzle(), reads_stencil: false, skips_srgb: false }
}

fn red(shape: Texture, point: &[[f32; CHUNK]; 3], run: impl Fn(&TextureRequest, &mut ResultLanes)) -> [f32; CHUNK] {
    let [s, t, r] = point.each_ref().map(|lanes| bytemuck::cast_slice(lanes));
    let request = TextureRequest {
        op: TextureOp::Sample,
        shape,
        coordinates: [s, t, r, &[]],
        reference: &point[2],
        level: Level::Implicit { bias: None },
        sample: &[],
        offsets: &[],
        component: 0,
        legacy_shadow: false,
        mask: &[!0; CHUNK],
    };
    let mut out = [[0; CHUNK]; 4];
    run(&request, &mut out.each_mut().map(|lanes| &mut lanes[..]));
    out[0].map(f32::from_bits)
}

fn sample(sampler: &Sampler, shape: Texture, point: [f32; 3]) -> f32 {
    red(shape, &point.map(|value| [value; CHUNK]), |request, out| sampler.run(request, out))[0]
}

#[test]
fn each_wrap_mode_reads_the_texel_of_table_8_20() {
    // At the centres of texels -2 and 5 of four.
    let rows = [
        (Wrap::Repeat, [2.0, 1.0]),
        (Wrap::MirroredRepeat, [1.0, 2.0]),
        (Wrap::ClampToEdge, [0.0, 3.0]),
        (Wrap::ClampToBorder, [9.0, 9.0]),
        (Wrap::MirrorClampToEdge, [1.0, 3.0]),
        (Wrap::Clamp, [4.5, 6.0]),
    ];
    for (mode, expected) in rows {
        let state = SamplerState { wrap: [mode; 3], border: Texel::from_floats([9.0; 4]), ..Default::default() };
        let sampler = Sampler::new(texture(Format::R32Float, Extent::new(4, 1, 1), state, |_, at| at.x as f32));
        assert_eq!([-0.375, 1.375].map(|s| sample(&sampler, FLAT, [s, 0.5, 0.0])), expected, "{mode:?}");
    }
}

#[test]
fn a_quad_that_spans_four_texels_reads_level_two() {
    let sampler = Sampler::new(texture(Format::R32Float, Extent::new(16, 16, 1), Default::default(), |l, _| l as f32));
    let point = [0, 1, 2].map(|axis| std::array::from_fn(|lane| (lane >> axis & 1) as f32 / 4.0));
    assert_eq!(red(FLAT, &point, |request, out| sampler.run(request, out)), [2.0; CHUNK]);
}

#[test]
fn a_seamless_cube_mixes_the_faces_at_an_edge_and_a_corner() {
    let state = SamplerState { seamless_cube: true, ..Default::default() };
    let sampler = Sampler::new(texture(Format::R32Float, Extent::new(2, 2, 6), state, |_, at| at.layer as f32));
    let rows = [([1.0, 0.0, 0.0], 0.0), ([-1.0, 0.0, 1.0], 2.5), ([0.0, -1.0, -1.0], 4.0), ([1.0, 1.0, 1.0], 2.0)];
    for (direction, expected) in rows {
        let value = sample(&sampler, Texture { dimension: Dimension::Cube, ..FLAT }, direction);
        assert!((value - expected).abs() < 1e-5, "{direction:?} gives {value}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_logarithm_is_close(value in 1e-6f32..1e6) {
        prop_assert!((log2(value) - value.log2()).abs() < 2e-5);
    }

    #[test]
    fn the_fast_the_portable_and_the_general_path_agree(
        point in proptest::array::uniform3(proptest::array::uniform16(-0.3f32..1.3)),
        [linear, repeats, shadow] in any::<[bool; 3]>(),
        mipmap in proptest::sample::select(&[None, Some(Filter::Nearest), Some(Filter::Linear)][..]),
    ) {
        let minify = if linear { Filter::Linear } else { Filter::Nearest };
        let wrap = [if repeats { Wrap::Repeat } else { Wrap::ClampToEdge }; 3];
        let state = SamplerState { minify, mipmap, wrap, compares: shadow, lod_bias: -1.0, ..Default::default() };
        let value = |level, at: Position| ((at.x * 7 + at.y * 13 + level * 5) % 17) as f32 / 16.0;
        let format = if shadow { Format::Depth24 } else { Format::Rgba8 };
        let mut sampler = Sampler::new(texture(format, Extent::new(7, 5, 1), state, value));
        let shape = Texture { shadow, ..FLAT };
        let fast = red(shape, &point, |request, out| sampler.run(request, out));
        prop_assert_eq!(fast, red(shape, &point, |request, out| sampler.sample_portably(request, out)));
        prop_assert!(sampler.fast.take().is_some());
        let general = red(shape, &point, |request, out| sampler.run(request, out));
        prop_assert!(fast.iter().zip(general).all(|(a, b)| (a - b).abs() < 1e-5), "{fast:?} {general:?}");
    }
}
