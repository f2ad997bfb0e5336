//! The side of a race that calls OpenGL. It prints the renderer, and then lines of seconds or bytes.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::path::Path;
use std::sync::Barrier;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::client::egl::*;
use crate::client::gl::*;
use crate::client::*;
use crate::glsl::Stage;
use crate::programs::{self, Shaders};
use crate::scenes;
use crate::shaders::Growth;

const SHADER_TYPES: [u32; 6] = [
    GL_VERTEX_SHADER,
    GL_TESS_CONTROL_SHADER,
    GL_TESS_EVALUATION_SHADER,
    GL_GEOMETRY_SHADER,
    GL_FRAGMENT_SHADER,
    GL_COMPUTE_SHADER,
];

pub fn run(task: &[String]) {
    choose_library("libEGL.so.1".into());
    open_context();
    println!("{}", text_at(glGetString(GL_RENDERER)));
    match task[0].as_str() {
        "link" => {
            programs::find(Path::new(&task[1])).iter().for_each(|program| link_and_query(&programs::read(program)))
        }
        "start" => drop(scenes::program()),
        "footprint" => footprint(),
        "growth" => Growth::ALL.into_iter().for_each(growth),
        "threads" => println!("{}", thread_gain()),
        "frame" => scenes::first_frame(),
        "fill" => println!("{}", scenes::fill()),
        "compute" => scenes::COMPUTE.into_iter().for_each(|body| println!("{}", scenes::compute(body))),
        other => panic!("there is no task `{other}`"),
    }
    assert_eq!(glGetError(), GL_NO_ERROR, "a refused call was measured");
}

fn open_context() {
    let attributes = [
        EGL_CONTEXT_MAJOR_VERSION,
        4,
        EGL_CONTEXT_MINOR_VERSION,
        5,
        EGL_CONTEXT_OPENGL_PROFILE_MASK,
        Profile::Compatibility as i32,
        EGL_NONE,
    ];
    eglBindAPI(EGL_OPENGL_API);
    let display = display();
    assert_eq!(
        eglMakeCurrent(display, 0, 0, eglCreateContext(display, 0, 0, &attributes[..])),
        1,
        "no OpenGL 4.5 context"
    );
}

/// The seconds of the quickest of `rounds` runs.
pub fn best(rounds: usize, mut work: impl FnMut()) -> f64 {
    let mut round = || {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..rounds).map(|_| round()).fold(f64::MAX, f64::min)
}

/// Each shader gets a function of a new name, so that no cache can answer.
fn build(shaders: &Shaders) -> Option<u32> {
    static SALT: AtomicU64 = AtomicU64::new(0);
    let program = glCreateProgram();
    for (stage, text) in shaders {
        let salt = format!("\nvoid salt_{}() {{}}\n", SALT.fetch_add(1, Ordering::Relaxed));
        let shader = glCreateShader(SHADER_TYPES[*stage as usize]);
        glShaderSource(shader, 2, &[text.as_ptr(), salt.as_ptr()], &[text.len() as i32, salt.len() as i32]);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    (program_value(program, GL_LINK_STATUS) == 1).then_some(program)
}

fn build_and_delete(shaders: &Shaders) {
    glDeleteProgram(build(shaders).expect("the program links"));
}

/// Prints nothing but a line end for a program that does not link.
fn link_and_query(shaders: &Shaders) {
    let Some(program) = build(shaders) else { return println!() };
    print!("{}", best(3, || build_and_delete(shaders)));
    let count = program_value(program, GL_ACTIVE_UNIFORMS) as usize;
    let mut names = vec![[0u8; 256]; count];
    let calls = || (0..count).cycle().take(count + 500);
    if count > 0 {
        let mut describe =
            |index: usize| glGetActiveUniform(program, index as u32, 256, NULL, &mut 0, &mut 0, &mut names[index]);
        let times = [
            best(3, || calls().for_each(&mut describe)),
            best(3, || {
                calls().for_each(|index| glGetActiveUniformsiv(program, 1, &(index as u32), GL_UNIFORM_OFFSET, &mut 0))
            }),
            best(3, || calls().for_each(|index| _ = black_box(glGetUniformLocation(program, &names[index])))),
        ];
        times.iter().for_each(|seconds| print!(" {}", seconds / (count + 500) as f64));
    }
    println!();
    glDeleteProgram(program);
}

/// Peak memory, and the bytes of the libraries that the driver has brought beyond libc's own.
fn footprint() {
    scenes::program();
    let read = |file| std::fs::read_to_string(Path::new("/proc/self").join(file)).expect("procfs is mounted");
    let (status, maps) = (read("status"), read("maps"));
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
    let is_libc = |path: &str| ["/libc.so", "/libm.so", "/ld-linux"].iter().any(|name| path.contains(name));
    let paths: BTreeSet<_> = maps
        .lines()
        .filter_map(|line| Some(&line[line.find('/')?..]))
        .filter(|path| path.contains(".so") && !is_libc(path))
        .collect();
    let bytes: u64 = paths.iter().filter_map(|path| Some(std::fs::metadata(path).ok()?.len())).sum();
    println!("{} {bytes}", peak.expect("the status has a peak") * 1024);
}

fn growth(kind: Growth) {
    let [small, large] = [200, 2000].map(|count| {
        let shaders = vec![(Stage::Fragment, kind.shader(count).into_bytes())];
        let once = best(1, || build_and_delete(&shaders));
        best(((0.3 / once) as usize).clamp(1, 50), || build_and_delete(&shaders))
    });
    println!("{}", large / small);
}

/// The links of two threads over those of one. They take short turns, since the machine's speed drifts within a second.
fn thread_gain() -> f64 {
    const TURNS: usize = 20;
    const TURN: Duration = Duration::from_millis(50);
    let (shaders, barrier) = (vec![(Stage::Fragment, Growth::Functions.shader(20).into_bytes())], Barrier::new(2));
    let turn = || {
        let start = Instant::now();
        (0..).take_while(|_| start.elapsed() < TURN).map(|_| build_and_delete(&shaders)).count()
    };
    let work = |thread: usize| {
        open_context();
        let (mut together, mut alone) = (0, 0);
        for round in 0..TURNS {
            barrier.wait();
            together += turn();
            barrier.wait();
            alone += if round % 2 == thread { turn() } else { 0 };
        }
        (together as f64, alone as f64)
    };
    let [first, second] = std::thread::scope(|scope| {
        [0, 1].map(|thread| scope.spawn(move || work(thread))).map(|thread| thread.join().expect("the thread links"))
    });
    (first.0 + second.0) / (first.1 + second.1)
}
