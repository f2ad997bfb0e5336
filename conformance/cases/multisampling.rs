//! Framebuffers of four and of eight samples.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Core: counts_round_up, coverage_follows_the_positions, masks_of_eight, coverage_and_depth, unequal_blit]
}

fn counts_round_up() {
    assert_eq!(written(|out| glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 2, out)), [8, 4]);
    for (wanted, given) in [(1, 4), (4, 4), (5, 8), (8, 8)] {
        Canvas::new([1, 1], GL_RGBA8, wanted);
        assert_eq!(integer(GL_SAMPLES), given);
    }
    glNamedRenderbufferStorageMultisample(new_name(|name| glCreateRenderbuffers(1, name)), 9, GL_RGBA8, 1, 1);
    expect_error(GL_INVALID_OPERATION);
}

fn coverage_follows_the_positions() {
    for samples in [4, 8] {
        let canvas = Canvas::new([1, 1], GL_RGBA32F, samples);
        shade("color = vec4(gl_SampleID, gl_SamplePosition, gl_SampleMaskIn[0]) * gl_NumSamples;");
        for sample in 0..samples as u32 {
            let mut position = [0f32; 2];
            glGetMultisamplefv(GL_SAMPLE_POSITION, sample, &mut position);
            let [x, y] = position;
            glClear(GL_COLOR_BUFFER_BIT);
            canvas.draw_at(GL_TRIANGLES, &[[x - 0.03, y - 0.03], [x + 0.06, y - 0.03], [x - 0.03, y + 0.06]]);
            assert_near(&canvas.colors()[0], &[sample as f32, x, y, (1 << sample) as f32], 1e-3);
        }
    }
}

fn masks_of_eight() {
    let _canvas = Canvas::new([2, 2], GL_RGBA8, 8);
    shade("color = value; gl_SampleMask[0] = int(value.x);");
    let passed = |mask: f32, alpha: f32| samples_passed(|| cover(0.0, [mask, 0.0, 0.0, alpha])) / 4;
    assert_eq!([passed(255.0, 0.0), passed(161.0, 0.0)], [8, 3]);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    assert_eq!(passed(255.0, 0.625), 5);
    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.125, 1);
    assert_eq!(passed(255.0, 1.0), 7);
    glDisable(GL_MULTISAMPLE);
    assert_eq!(passed(0.0, 0.0), 8);
}

/// The left half of the pixel is drawn, and samples 0 to 3 fail the depth test.
fn coverage_and_depth() {
    let extension = "#extension GL_ARB_post_depth_coverage : require";
    for (layout, mask) in [("early_fragment_tests", 0b11_1010), ("post_depth_coverage", 0b11_0000)] {
        let canvas = Canvas::new([1, 1], GL_RGBA32F, 8);
        glEnable(GL_DEPTH_TEST);
        shade("color = vec4(0); gl_SampleMask[0] = 15;");
        cover(-0.5, [0.0; 4]);
        shade_with(&format!("{extension}\nlayout({layout}) in; out vec4 color;"), "color = vec4(gl_SampleMaskIn[0]);");
        canvas.draw_at(GL_TRIANGLES, &[[0.5, -9.0], [0.5, 9.0], [-9.0, 0.0]]);
        assert_near(&canvas.reds(), &[mask as f32 * 2.0 / 8.0], 1e-4);
    }
}

fn unequal_blit() {
    let [from, to] = [4, 8].map(|samples| {
        Canvas::new([1, 1], GL_RGBA8, samples);
        integer(GL_DRAW_FRAMEBUFFER_BINDING) as u32
    });
    glBlitNamedFramebuffer(from, to, 0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    expect_error(GL_INVALID_OPERATION);
}
