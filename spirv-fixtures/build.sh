#!/bin/sh
# Makes each module again from the source beside it. The tests need only the modules.
set -eu
cd "$(dirname "$0")"
for source in *.vert *.tesc *.tese *.geom *.frag *.comp; do
    glslangValidator -G --quiet -o "$source.spv" "$source"
done
for source in *.spvasm; do
    spirv-as --target-env spv1.0 -o "${source%asm}" "$source"
done
spirv-opt -O --strip-debug -o flow-optimized.comp.spv flow.comp.spv
spirv-opt --strip-debug -o stages-nameless.frag.spv stages.frag.spv
for module in *.spv; do
    spirv-val "$module"
done
