//! Pixels depend neither on the number of threads nor on the processor's instructions.
//!
//! Both are chosen once in a process, so the scene is drawn by copies of this program.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;

use super::canvas::*;
use super::prelude::*;
use crate::harness::process::succeed;

pub fn cases() -> Vec<Case> {
    cases![Core: with_any_threads_and_instructions]
}

/// Holds the digest that a copy must get.
const EXPECTED: &str = "CONFORMANCE_SCENE_DIGEST";

fn with_any_threads_and_instructions() {
    let digest = scene_digest().to_string();
    if let Ok(expected) = std::env::var(EXPECTED) {
        return assert_eq!(digest, expected);
    }
    for (threads, portable) in [("1", "0"), ("5", "0"), ("3", "1")] {
        let mut copy = Command::new(std::env::current_exe().expect("the program has a path"));
        copy.envs([(EXPECTED, &*digest), ("GLASSBOX_THREADS", threads), ("GLASSBOX_PORTABLE", portable)]);
        let (report, _) = succeed(copy.args(["--exact", "same_pixels.with_any_threads_and_instructions"]));
        assert!(report.contains("with_any_threads_and_instructions"), "the copy ran no case: {report}");
    }
}

/// Blended and depth-tested primitives in perspective, some of them clipped, and some of their fragments discarded.
fn scene_digest() -> u64 {
    let (mut hasher, mut random) = (DefaultHasher::new(), random(4));
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    for (format, samples, discard) in [(GL_RGBA8, 0, ""), (GL_RGBA32F, 4, "if (value.g < 0.2) discard;")] {
        let canvas = Canvas::new([91, 77], format, samples);
        shade(&format!("color = value + 0.1 * sin(9 * linear) + dFdx(inner) + 0.1 * last; {discard}"));
        for (mode, count, reach) in [(GL_TRIANGLES, 6, 2.0), (GL_TRIANGLES, 1600, 0.1), (GL_LINES, 40, 0.5)] {
            let mut vertices = Vec::new();
            for _ in 0..count {
                let centre = [(); 3].map(|()| 2.0 * random() - 1.0);
                for _ in 0..3 {
                    let (w, [x, y, z]) = (0.5 + random(), centre.map(|at| at + reach * (random() - 0.5)));
                    vertices.push([[x * w, y * w, z * w, w], [(); 4].map(|()| random())]);
                }
            }
            let passed = samples_passed(|| draw(mode, &vertices));
            assert!(passed > 100, "only {passed} samples were drawn");
            passed.hash(&mut hasher);
        }
        canvas.colors().as_flattened().iter().for_each(|value| value.to_bits().hash(&mut hasher));
    }
    hasher.finish()
}
