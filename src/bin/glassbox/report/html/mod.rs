//! The report as one page that needs no network: the findings, the last frame, and then each program.

mod markup;
mod program;

use self::markup::{Html, put};
use super::format::Finding;
use super::model::{Counted, Exit, Report};
use super::wording::{counted, describe};

const HEAD: &str = concat!(
    "<!DOCTYPE html>\n<html lang=en><meta charset=utf-8>\n",
    "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n",
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; ",
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n",
    "<style>\n",
    include_str!("page.css"),
    "</style>\n",
);
const TAIL: &str = concat!("<script>\n", include_str!("page.js"), "</script>\n</html>\n");

pub fn page(report: &Report) -> String {
    let mut html = Html::default();
    html.constant(HEAD);
    header(&mut html, report);
    put!(html, "<main>\n");
    findings(&mut html, report);
    if let Some(frame) = &report.screenshot {
        put!(html, "<section id=frame><h2>Last frame <small>{} × {}</small></h2>", frame.width, frame.height);
        put!(html, "<img alt=\"The last frame\" src=\"data:image/png;base64,{}\"></section>\n", frame.png_base64);
    }
    programs(&mut html, report);
    if report.processes.len() > 1 {
        put!(html, "<section id=processes><h2>Processes <small>{}</small></h2>", report.processes.len());
        let rows = report.processes.iter().map(|process| [process.id.to_string(), process.command.join(" ")]);
        html.table("", ["Id", "Command"], rows);
        put!(html, "</section>\n");
    }
    put!(html, "</main><footer>Written by {}</footer>\n", report.generator);
    html.constant(TAIL);
    html.finish()
}

fn header(html: &mut Html, report: &Report) {
    let command = report.command.join(" ");
    put!(html, "<title>{} · Glassbox report</title>\n", command);
    put!(html, "<header><p>Glassbox report</p><h1>{}</h1>", command);
    let class = if report.exit.status == Some(0) { "" } else { "failure" };
    put!(html, "<p><span class=\"{}\">{}</span>", class, ending(&report.exit));
    put!(
        html,
        " · {} · {}</p></header>\n",
        counted(report.findings.len(), "finding"),
        counted(report.programs.len(), "program")
    );
    put!(html, "<nav><input type=search id=search aria-label=Search ");
    put!(html, "placeholder=\"Search names, messages and source (press /)\"><output id=matches></output></nav>\n");
}

fn ending(exit: &Exit) -> String {
    const SIGNALS: [(i32, &str); 8] = [
        (libc::SIGINT, "SIGINT"),
        (libc::SIGILL, "SIGILL"),
        (libc::SIGABRT, "SIGABRT"),
        (libc::SIGBUS, "SIGBUS"),
        (libc::SIGFPE, "SIGFPE"),
        (libc::SIGKILL, "SIGKILL"),
        (libc::SIGSEGV, "SIGSEGV"),
        (libc::SIGTERM, "SIGTERM"),
    ];
    match (exit.signal, SIGNALS.iter().find(|row| Some(row.0) == exit.signal)) {
        (_, Some((_, name))) => format!("Ended by {name}"),
        (Some(signal), None) => format!("Ended by signal {signal}"),
        (None, None) => format!("Exit status {}", exit.status.unwrap_or_default()),
    }
}

fn findings(html: &mut Html, report: &Report) {
    put!(html, "<section id=findings><h2>Findings <small>{}</small></h2>\n", report.findings.len());
    if report.processes.is_empty() {
        put!(html, "<p class=failure>No process made an OpenGL context with Glassbox.</p>");
    } else if report.findings.is_empty() {
        put!(html, "<p>No GL error, failed compile or link, short buffer or location of -1.</p>");
    }
    // One misspelt or unused name is often asked of every program.
    let mut groups: Vec<Vec<&Counted>> = Vec::new();
    let mut places = std::collections::HashMap::new();
    for counted in &report.findings {
        let place = *places.entry(&counted.finding).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(counted);
    }
    groups.iter().for_each(|group| finding(html, report, group));
    put!(html, "</section>\n");
}

/// One finding, with each program that has it.
fn finding(html: &mut Html, report: &Report, group: &[&Counted]) {
    let finding = &group[0].finding;
    let text = describe(finding);
    let class = if finding.is_failure() { "failure" } else { "warning" };
    put!(html, "<article class=\"item finding\"><span class=\"tag {}\">{}</span><div><p>", class, text.label);
    put!(html, "<code class=subject>{}</code> ", text.subject);
    sentence(html, &text.sentence);
    put!(html, " <span class=where>");
    for index in group.iter().filter_map(|counted| counted.program) {
        put!(html, "<a href=\"#program-{}\">#{}</a> ", index + 1, index + 1);
    }
    if report.processes.len() > 1 {
        let processes = std::collections::BTreeSet::from_iter(group.iter().flat_map(|counted| &counted.processes));
        put!(html, "{}", program::in_processes(processes));
    }
    put!(html, "</span></p>");
    log(html, text.log);
    if let Finding::CompileFailure { shader } = finding {
        program::source(html, shader, "Source");
    }
    let count: u64 = group.iter().map(|counted| counted.count).sum();
    put!(
        html,
        "</div><span class=count>{}</span></article>\n",
        if count > 1 { format!("{count} times") } else { String::new() }
    );
}

/// Sets what is between backquotes as code.
fn sentence(html: &mut Html, text: &str) {
    for (index, part) in text.split('`').enumerate() {
        if index % 2 == 1 { put!(html, "<code>{}</code>", part) } else { put!(html, "{}", part) }
    }
}

fn log(html: &mut Html, text: &str) {
    if !text.trim().is_empty() {
        put!(html, "<pre class=log>{}</pre>", text.trim_end());
    }
}

fn programs(html: &mut Html, report: &Report) {
    put!(html, "<section id=programs><h2>Programs <small>{}</small></h2>\n", report.programs.len());
    let mut findings = vec![Vec::new(); report.programs.len()];
    for counted in &report.findings {
        if let Some(list) = counted.program.and_then(|index| findings.get_mut(index)) {
            list.push(&counted.finding);
        }
    }
    for (index, (program, findings)) in report.programs.iter().zip(findings).enumerate() {
        program::write(html, index + 1, program, &findings, report.processes.len() > 1);
    }
    put!(html, "</section>\n");
}
