//! The driver lives in someone else's process.

use super::prelude::*;
use crate::client::egl::{Context, Profile, eglGetCurrentContext};
use crate::harness::process::*;
use std::process::Stdio;
use std::sync::Barrier;

pub fn cases() -> Vec<Case> {
    cases![
        Core: eight_threads_in_shared_contexts;
        NoContext: context_after_fork, exit_with_a_context_current, dlclose_and_dlopen, headless_use_opens_no_x11,
            memory_is_flat, valgrind_finds_nothing, many_runs_at_once, env_quotes_for_the_shell,
            threads_of_a_linked_client_are_apart, workers_take_no_signal, writes_through_a_mapping_survive_a_dispatch,
            a_shared_program_takes_built_in_uniforms_from_each_context, fork_while_another_thread_draws,
            huge_objects_are_refused, too_many_vertices_are_refused, a_huge_list_leaves_the_old_one,
            a_full_context_still_draws, contexts_are_refused,
            drawing_needs_no_workers, scratch_memory_is_bounded,
            eight_threads_draw_at_once
    ]
}

const LIFETIME: &str = "conformance/clients/lifetime.c";
const NEIGHBOURS: &str = "conformance/clients/neighbours.c";
const SCARCITY: &str = "conformance/clients/scarcity.c";
/// The clients check that workers run, however few cores the machine has.
const FOUR_THREADS: [(&str, &str); 1] = [("GLASSBOX_THREADS", "4")];

/// Each thread links and deletes its own programs, while all query, use and relink one that they share.
fn eight_threads_in_shared_contexts() {
    const THREADS: usize = 8;
    let source = |name: &str| format!("#version 330\nuniform vec4 {name}; void main() {{ gl_Position = {name}; }}");
    let (share, common) = (eglGetCurrentContext(), link(&[(GL_VERTEX_SHADER, &source("everyones"))]));
    let start = Barrier::new(THREADS);
    let work = |thread| {
        start.wait();
        let context = Context::new(Profile::Core, share);
        context.make_current();
        for round in 0..200 {
            let name = format!("u{thread}_{round}");
            let own = link(&[(GL_VERTEX_SHADER, &source(&name))]);
            glUseProgram(own);
            glDeleteProgram(own);
            assert_eq!(read_text(|room, text| glGetActiveUniformName(own, 0, room, NULL, text)), name);
            glUseProgram(common);
            glUniform4f(uniform_location(common, "everyones"), 1.0, 2.0, 3.0, 4.0);
            if round % THREADS == thread {
                relink(common);
            }
            assert_eq!(program_value(common, GL_ACTIVE_UNIFORMS), 1);
            expect_error(GL_NO_ERROR);
        }
    };
    std::thread::scope(|scope| (0..THREADS).for_each(|thread| drop(scope.spawn(move || work(thread)))));
}

#[track_caller]
fn lifetime_reports(part: &str, times: usize) {
    let scratch = Scratch::new();
    let mut client = preloaded(scratch.build_linked(LIFETIME));
    assert_eq!(succeed(client.arg(part).envs(FOUR_THREADS)), (REPORT.repeat(times), String::new()));
}

#[track_caller]
fn part_passes(source: &str, part: &str) {
    let scratch = Scratch::new();
    let mut client = scratch.glassbox_run(scratch.build_with(source, &["egl", "gl"]));
    assert_eq!(succeed(client.arg(part).envs(FOUR_THREADS)), (REPORT.to_owned(), String::new()));
}

fn workers_take_no_signal() {
    part_passes(NEIGHBOURS, "signals");
}

fn writes_through_a_mapping_survive_a_dispatch() {
    part_passes(NEIGHBOURS, "mapping");
}

fn a_shared_program_takes_built_in_uniforms_from_each_context() {
    part_passes(NEIGHBOURS, "builtins");
}

fn fork_while_another_thread_draws() {
    part_passes(NEIGHBOURS, "fork");
}

fn huge_objects_are_refused() {
    part_passes(SCARCITY, "objects");
}

fn too_many_vertices_are_refused() {
    part_passes(SCARCITY, "vertices");
}

fn a_huge_list_leaves_the_old_one() {
    part_passes(SCARCITY, "lists");
}

fn a_full_context_still_draws() {
    part_passes(SCARCITY, "full");
}

fn contexts_are_refused() {
    part_passes(SCARCITY, "contexts");
}

fn drawing_needs_no_workers() {
    part_passes(SCARCITY, "no-workers");
}

fn scratch_memory_is_bounded() {
    part_passes(SCARCITY, "scratch");
}

fn eight_threads_draw_at_once() {
    part_passes(NEIGHBOURS, "threads");
}

fn context_after_fork() {
    lifetime_reports("fork", 4);
}

fn exit_with_a_context_current() {
    lifetime_reports("exit", 2);
}

/// A library that is loaded at the start finds its thread's context in another way than one that `dlopen` loads.
fn threads_of_a_linked_client_are_apart() {
    lifetime_reports("threads", 2);
}

fn memory_is_flat() {
    lifetime_reports("rounds", 1);
}

fn headless_use_opens_no_x11() {
    let (scratch, server) = (Scratch::new(), x11::XServer::start());
    let mut client = preloaded(scratch.build_linked(LIFETIME));
    assert_eq!(succeed(client.arg("headless").env("DISPLAY", &server.display)).0, REPORT);
}

fn dlclose_and_dlopen() {
    let scratch = Scratch::new();
    let mut client = scratch.glassbox_run(scratch.build("conformance/clients/reopened.c"));
    assert_eq!(succeed(client.envs(FOUR_THREADS)).0, REPORT.repeat(3));
}

/// Hash tables point into the middle of their memory, which valgrind calls possibly lost.
fn valgrind_finds_nothing() {
    let scratch = Scratch::new();
    succeed(bare("valgrind").arg("--version"));
    let mut valgrind = scratch.glassbox_run("valgrind");
    valgrind.args(["--quiet", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"]);
    valgrind.arg("--show-leak-kinds=definite,indirect").arg(scratch.build_linked(LIFETIME)).arg("exit");
    assert_eq!(succeed(valgrind.envs(FOUR_THREADS)), (REPORT.repeat(2), String::new()));
}

fn many_runs_at_once() {
    let scratch = Scratch::new();
    let client = scratch.build_linked(LIFETIME);
    let start = |_| scratch.glassbox_run(&client).arg("headless").stdout(Stdio::piped()).spawn().expect("it starts");
    for run in Vec::from_iter((0..24).map(start)) {
        let output = run.wait_with_output().expect("it ends");
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), REPORT.as_bytes()));
    }
    assert_eq!(std::fs::read_dir(scratch.0.join("glassbox")).expect("the runs made it").count(), 1);
}

fn env_quotes_for_the_shell() {
    let scratch = Scratch::new();
    let (client, inherited) = (scratch.build_linked(LIFETIME), "/it's $(false) \"odd\"");
    let script = r#"eval "$("$0" env)" && "$1" headless && printf %s "${LD_LIBRARY_PATH#*:}""#;
    let mut shell = bare("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_glassbox")]).arg(client);
    shell.env("XDG_CACHE_HOME", scratch.0.join("a 'cache'")).env("LD_LIBRARY_PATH", inherited);
    assert_eq!(succeed(&mut shell).0, format!("{REPORT}{inherited}"));
}
