use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn uncompressed() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().filter(|format| !format.is_compressed())
}

fn stored(format: Format, values: [f32; 4]) -> u128 {
    u128::from_le_bytes(format.layout().encode(Texel::from_floats(values)))
}

fn decoded(format: Format, block: [u8; 16]) -> Vec<[f32; 4]> {
    let mut texels = [Texel::default(); MAX_BLOCK_TEXELS];
    format.decode_block(&block, &mut texels);
    texels.iter().map(|texel| texel.floats()).collect()
}

#[test]
fn fields_fit_their_texel_and_match_the_base() {
    for format in uncompressed() {
        let layout = format.layout();
        let mask = u128::from_le_bytes(layout.mask([true; 4]));
        let bits: u32 = layout.fields.iter().map(|field| u32::from(field.bits)).sum();
        assert_eq!(mask.count_ones(), if format == Format::Rgb9E5 { 32 } else { bits }, "{format:?} overlaps");
        assert!(128 - mask.leading_zeros() as usize <= layout.bytes() * 8, "{format:?} overflows");
        assert_eq!(layout.fields.map(|field| field.bits != 0), format.base().components(), "{format:?}");
    }
}

#[test]
fn every_srgb_format_has_a_linear_twin() {
    for format in Format::ALL {
        let twin = format.without_srgb();
        assert!(!twin.is_srgb(), "{format:?}");
        assert_eq!(
            (twin.base(), twin.codec(), twin.element_bytes()),
            (format.base(), format.codec(), format.element_bytes())
        );
    }
}

#[test]
fn known_values_have_known_codes() {
    assert_eq!(stored(Format::Rgb565, [1.0, 0.0, 0.5, 0.0]), 0xf810);
    assert_eq!(stored(Format::Rgba8, [-1.0, 2.0, f32::NAN, 0.5]), 0x8000_ff00);
    assert_eq!(stored(Format::Rg8Snorm, [-2.0, 0.5, 0.0, 0.0]), 0x4081);
    assert_eq!(stored(Format::Srgb8Alpha8, [0.5, 0.0, 1.0, 0.5]), 0x80ff_00bc);
    assert_eq!(stored(Format::Rg11B10Float, [1.0, -1.0, 1e9, 0.0]), 0x3c0 | 0x3df << 22);
    assert_eq!(stored(Format::Rgb9E5, [1.0, 0.5, 0.0, 0.0]), 256 | 128 << 9 | 16 << 27);
    assert_eq!(Format::Depth24Stencil8.layout().encode(Texel::from_depth_stencil(1.0, 7))[..4], [7, 255, 255, 255]);
}

#[test]
fn known_blocks_decode() {
    // Blue then red ascend, so DXT1 has a mid-point and a hole; the indices count 0, 1, 2, 3.
    let dxt1 = decoded(Format::Dxt1Rgba, 0xe4_f800_001f_u128.to_le_bytes());
    assert_eq!(dxt1[..4], [[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 0.0, 1.0], [0.5, 0.0, 0.5, 1.0], [0.0; 4]]);
    assert_eq!(decoded(Format::Dxt1Rgb, 0xe4_f800_001f_u128.to_le_bytes())[3], [0.0, 0.0, 0.0, 1.0]);
    let rgtc = decoded(Format::Rgtc1, (0x00ff_u128 | 0o7210 << 16).to_le_bytes());
    assert_eq!([rgtc[0][0], rgtc[1][0], rgtc[2][0], rgtc[3][0]], [1.0, 0.0, 6.0 / 7.0, 1.0 / 7.0]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_decoded_texel_survives_encoding(bytes: [u8; 16]) {
        for format in uncompressed() {
            let texel = format.layout().decode(&bytes);
            let again = format.layout().decode(&format.layout().encode(texel));
            let has_nan = format.encoding() == Encoding::Float && texel.floats().iter().any(|value| value.is_nan());
            prop_assert!(has_nan || texel == again, "{format:?}: {texel:?} became {again:?}");
        }
    }

    #[test]
    fn any_block_decodes_to_colours_in_range(block: [u8; 16]) {
        for format in Format::ALL.iter().filter(|format| format.is_compressed()) {
            let most = if format.encoding() == Encoding::Float { f32::INFINITY } else { 1.0 };
            prop_assert!(decoded(*format, block).as_flattened().iter().all(|value| value.abs() <= most), "{format:?}");
        }
    }

    #[test]
    fn row_paths_agree_with_single_texels(bytes: [u8; 32]) {
        for layout in uncompressed().map(Format::layout) {
            let (mut texels, mut row) = ([Texel::default(); 2], [0; 32]);
            layout.decode_row(&bytes, &mut texels);
            prop_assert_eq!(texels[1], layout.decode(&bytes[layout.bytes()..]));
            layout.encode_row(&texels, &mut row);
            prop_assert_eq!(&row[..layout.bytes()], &layout.encode(texels[0])[..layout.bytes()]);

            let rgba = Format::Rgba8.layout();
            if layout.can_shuffle_to(rgba) {
                layout.shuffle_row(&bytes, rgba, &mut row[..8]);
                prop_assert_eq!(&row[4..8], &rgba.encode(texels[1])[..4]);
            }
        }
    }

    #[test]
    fn two_colours_survive_compression(a: [u8; 3], b: [u8; 3], pattern: u16) {
        let color = |texel: usize| {
            let [red, green, blue] = if (pattern >> (texel % 16)) & 1 == 0 { a } else { b };
            [red, green, blue, 255].map(|code| f32::from(code) / 255.0)
        };
        for format in Format::ALL.iter().filter(|format| format.codec().is_some_and(Codec::has_encoder)) {
            let block = format.encode_block(&std::array::from_fn(|texel| Texel::from_floats(color(texel)))).unwrap();
            for (texel, found) in decoded(*format, block).iter().enumerate().take(16) {
                for component in (0..4).filter(|component| format.base().components()[*component]) {
                    let error = (found[component] - color(texel)[component]).abs();
                    prop_assert!(error < 0.04, "{format:?}: {found:?} for {:?}", color(texel));
                }
            }
        }
    }
}
