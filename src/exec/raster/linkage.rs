//! Where in a shaded vertex the rasterizer and the fragment stage find what they read, and what that stage writes.

use std::ops::Range;

use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::tree::{FragCoordLayout, Interpolation};
use crate::link::program::LinkedStage;
use crate::link::varyings::{Interface, Varying, match_interfaces};

/// It depends only on the two stages, so it is made once for each pair of them.
#[derive(Debug, Default)]
pub struct Linkage {
    pub(super) position: Option<usize>,
    pub(super) point_size: Option<usize>,
    pub(super) clip_vertex: Option<usize>,
    pub(super) clip_distances: Range<usize>,
    pub(super) cull_distances: Range<usize>,
    pub(super) layer: Option<usize>,
    pub(super) viewport: Option<usize>,
    /// By the fragment stage's input varying.
    pub(super) inputs: Vec<Input>,
    /// By its output varying.
    pub(super) outputs: Vec<Output>,
    pub(super) frag_coord: FragCoordLayout,
    pub(super) early_tests: bool,
    pub(super) post_depth_coverage: bool,
    /// The fragment shader reads the framebuffer.
    pub(super) fetches: bool,
    /// The fragment shader runs for each sample, whatever the state (GL 4.6 §14.3.1.1).
    pub(super) per_sample: bool,
}

/// Where within its pixel an input is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Location {
    Centre,
    Centroid,
    Sample,
}

#[derive(Debug)]
pub(super) struct Input {
    pub builtin: Option<Builtin>,
    /// The words of a vertex that feed it. Empty if none do.
    pub words: Range<usize>,
    /// Of a colour.
    pub back_words: Range<usize>,
    /// `None` if neither stage says.
    pub interpolation: Option<Interpolation>,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    Unused,
    Depth,
    SampleMask,
    /// `gl_FragColor`, which goes to every draw buffer. `source` is 1 for the second source of a blend.
    Broadcast {
        source: usize,
    },
    /// An element of `components` words for each draw buffer from `location` on.
    Color {
        source: usize,
        location: u32,
        first_component: u32,
        components: u32,
        is_inout: bool,
    },
}

impl Linkage {
    /// `outputs` are those of the last stage before the rasterizer. `offset` gives the first word in a row of the
    /// varying with that index, packed in order of block element, element, field, column and row; or `None` if the
    /// rows lack it. Rows should hold every live output.
    pub fn new(outputs: &Interface, offset: &dyn Fn(usize) -> Option<u32>, fragment: Option<&LinkedStage>) -> Self {
        let rows = Rows { outputs, offset };
        let first = |builtin| rows.builtin(builtin).next();
        let mut linkage = Self {
            position: first(Builtin::Position),
            point_size: first(Builtin::PointSize),
            clip_vertex: first(Builtin::ClipVertex),
            clip_distances: rows.builtin(Builtin::ClipDistance),
            cull_distances: rows.builtin(Builtin::CullDistance),
            layer: first(Builtin::Layer),
            viewport: first(Builtin::ViewportIndex),
            ..Self::default()
        };
        if let Some(fragment) = fragment {
            let (inputs, sources) = (&fragment.inputs.varyings, match_interfaces(outputs, &fragment.inputs).sources);
            linkage.inputs = inputs.iter().zip(sources).map(|(input, source)| rows.feed(input, source)).collect();
            linkage.outputs = fragment.outputs.varyings.iter().map(Output::new).collect();
            linkage.frag_coord = fragment.layout.frag_coord.map(|declared| declared.value).unwrap_or_default();
            linkage.early_tests = fragment.layout.early_fragment_tests;
            linkage.post_depth_coverage = fragment.layout.post_depth_coverage;
            let fetches = |it: &Varying| it.live && (it.qualifiers.inout || it.builtin == Some(Builtin::LastFragData));
            linkage.fetches = inputs.iter().chain(&fragment.outputs.varyings).any(fetches);
            linkage.per_sample = inputs.iter().filter(|input| input.usage.is_used()).any(|input| {
                input.qualifiers.sample || matches!(input.builtin, Some(Builtin::SampleId | Builtin::SamplePosition))
            });
        }
        linkage
    }
}

struct Rows<'a> {
    outputs: &'a Interface,
    offset: &'a dyn Fn(usize) -> Option<u32>,
}

impl Rows<'_> {
    fn words(&self, index: u32) -> Range<usize> {
        let varying = &self.outputs.varyings[index as usize];
        let start = (self.offset)(index as usize).filter(|_| varying.live).map(|start| start as usize);
        start.map_or(0..0, |start| start..start + self.outputs.words(varying) as usize)
    }

    fn builtin(&self, builtin: Builtin) -> Range<usize> {
        self.outputs.builtin(builtin).map_or(0..0, |(index, _)| self.words(index))
    }

    fn feed(&self, input: &Varying, source: Option<u32>) -> Input {
        let back_words = match input.builtin {
            Some(Builtin::Color) => self.builtin(Builtin::BackColor),
            Some(Builtin::SecondaryColor) => self.builtin(Builtin::BackSecondaryColor),
            _ => 0..0,
        };
        // Only a built-in input can leave its interpolation to the stage before (GLSL 4.60 §4.5.1).
        let inherited = source.filter(|_| input.builtin.is_some());
        let inherited = inherited.and_then(|source| self.outputs.varyings[source as usize].qualifiers.interpolation);
        Input {
            builtin: input.builtin,
            words: source.map_or(0..0, |source| self.words(source)),
            back_words,
            interpolation: input.qualifiers.interpolation.or(inherited),
            location: match (input.qualifiers.sample, input.qualifiers.centroid) {
                (true, _) => Location::Sample,
                (_, true) => Location::Centroid,
                _ => Location::Centre,
            },
        }
    }
}

impl Output {
    fn new(varying: &Varying) -> Self {
        let data = |source| Self::Color { source, location: 0, first_component: 0, components: 4, is_inout: false };
        match (varying.builtin, varying.location, varying.ty.innermost().as_basic()) {
            (Some(Builtin::FragDepth), ..) => Self::Depth,
            (Some(Builtin::SampleMask), ..) => Self::SampleMask,
            (Some(Builtin::FragColor), ..) => Self::Broadcast { source: 0 },
            (Some(Builtin::SecondaryFragColor), ..) => Self::Broadcast { source: 1 },
            (Some(Builtin::FragData), ..) => data(0),
            (Some(Builtin::SecondaryFragData), ..) => data(1),
            (None, Some(location), Some(basic)) => Self::Color {
                source: varying.index.min(1) as usize,
                location,
                first_component: varying.component,
                components: basic.components(),
                is_inout: varying.qualifiers.inout,
            },
            _ => Self::Unused,
        }
    }

    pub fn is_inout(self) -> bool {
        matches!(self, Self::Color { is_inout: true, .. })
    }

    /// The source and the component that one of its words gives to a draw buffer, if any.
    pub fn component(self, word: u32, buffer: usize) -> Option<(usize, usize)> {
        match self {
            Self::Broadcast { source } => Some((source, word as usize)),
            Self::Color { source, location, first_component, components, .. } => {
                let component = (first_component + word % components) as usize;
                ((location + word / components) as usize == buffer && component < 4).then_some((source, component))
            }
            _ => None,
        }
    }
}
