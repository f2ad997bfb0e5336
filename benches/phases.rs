//! Each phase of a compile and link by itself, and layout from 10 to 10,000 members.
//!
//! ```text
//! cargo bench --no-default-features --features unstable-phases --bench phases
//! ```
//!
//! `PHASES_OF=FOLDER` prints instead how the time divides over that folder's `.shader_test` files.

#[path = "common/shaders.rs"]
pub mod shaders;

use std::path::Path;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use glassbox::stopwatch::{PHASES, Phase, time};
use shaders::Growth;

fn measure(criterion: &mut Criterion, group: &str, phase: Phase, growth: Growth, sizes: &[usize]) {
    let mut group = criterion.benchmark_group(group);
    for &size in sizes {
        let file = format!("[fragment shader]\n{}", growth.shader(size));
        let once = |_| time(file.as_bytes()).expect("the shader links")[phase as usize];
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter_custom(|rounds| (0..rounds).map(once).sum())
        });
    }
}

/// Each program's share for each phase, from the quickest of five runs.
fn shares(path: &Path) -> Vec<[f64; PHASES.len()]> {
    if let Ok(entries) = std::fs::read_dir(path) {
        return entries.flatten().flat_map(|entry| shares(&entry.path())).collect();
    }
    let file =
        std::fs::read(path).ok().filter(|_| path.extension().is_some_and(|extension| extension == "shader_test"));
    let total = |laps: &[Duration; PHASES.len()]| laps.iter().sum::<Duration>();
    let quickest = (0..5).filter_map(|_| time(file.as_ref()?)).min_by_key(total);
    quickest.map(|laps| laps.map(|lap| lap.div_duration_f64(total(&laps)))).into_iter().collect()
}

fn main() {
    if let Some(folder) = std::env::var_os("PHASES_OF") {
        let programs = shares(folder.as_ref());
        for phase in PHASES {
            let share = programs.iter().map(|shares| shares[phase as usize]).sum::<f64>() / programs.len() as f64;
            println!("{phase:?}: {:.0}%", share * 100.0);
        }
        return;
    }
    let quick =
        Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_millis(500));
    let mut criterion = quick.sample_size(10).configure_from_args();
    for phase in PHASES {
        measure(&mut criterion, &format!("{phase:?}").to_lowercase(), phase, Growth::Functions, &[10, 100, 1000]);
    }
    for (group, phase) in [("members/layout", Phase::Layout), ("members/table", Phase::Table)] {
        measure(&mut criterion, group, phase, Growth::Members, &[10, 100, 1000, 10_000]);
    }
    criterion.final_summary();
}
