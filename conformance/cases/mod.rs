//! The cases, one group to a file.
//!
//! A case is a function that panics if the driver is wrong. To add one, write it in its group's file and name it in
//! that file's `cases![...]`, under what it needs: a `Core`, `Compatibility` or `Es` context, or `NoContext`. It gets
//! a new thread and a new context, and fails if it leaves a GL error unread. To add a group, add a file and name it
//! twice below.

mod assembly_programs;
mod bad_arguments;
mod bindings;
mod block_data;
mod boundary;
mod builds;
mod canvas;
mod captures;
mod client_pointers;
mod clients;
mod command;
mod compositing;
mod compute;
mod contexts;
mod control_flow;
mod debug_hints;
mod discovery;
mod dispatches;
mod display_lists;
mod draw_calls;
mod es1;
mod es_formats;
mod evaluators;
mod fixed_functions;
mod fragments;
mod framebuffers;
mod get_active_subroutine_uniform_iv;
mod get_active_uniform;
mod get_active_uniform_block_iv;
mod get_active_uniforms_iv;
mod host_process;
mod language_extensions;
mod launching;
mod limits;
mod loading;
mod local_variables;
mod multisampling;
mod pixel_transfer;
mod primitive_stages;
mod raster_position;
mod rasterization;
mod reflection;
mod render_modes;
mod reports;
mod resource_queries;
mod same_pixels;
mod samples;
mod sampling;
mod shader_objects;
mod spirv;
mod state;
mod subroutine_queries;
mod textures;
mod uniform_queries;
mod uniform_storage;
mod uniform_types;
mod vertex_arrays;
mod window_systems;

use crate::harness::Group;

/// What every group imports.
mod prelude {
    pub use super::samples::*;
    pub use crate::client::gl::*;
    pub use crate::client::*;
    pub use crate::harness::*;
}

macro_rules! groups {
    ($($group:ident),* $(,)?) => {
        vec![$((stringify!($group), $group::cases())),*]
    };
}

pub fn all() -> Vec<Group> {
    groups! {
        assembly_programs,
        bad_arguments,
        bindings,
        boundary,
        block_data,
        builds,
        client_pointers,
        clients,
        window_systems,
        compositing,
        compute,
        command,
        contexts,
        control_flow,
        debug_hints,
        discovery,
        display_lists,
        draw_calls,
        evaluators,
        es1,
        es_formats,
        fixed_functions,
        fragments,
        framebuffers,
        get_active_subroutine_uniform_iv,
        get_active_uniform,
        get_active_uniform_block_iv,
        get_active_uniforms_iv,
        host_process,
        language_extensions,
        launching,
        limits,
        loading,
        local_variables,
        multisampling,
        pixel_transfer,
        primitive_stages,
        raster_position,
        rasterization,
        render_modes,
        reports,
        reflection,
        resource_queries,
        same_pixels,
        sampling,
        shader_objects,
        spirv,
        state,
        subroutine_queries,
        textures,
        uniform_queries,
        uniform_storage,
        uniform_types,
        vertex_arrays,
    }
}
