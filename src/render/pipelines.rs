//! Compiles each pipeline when it is first asked for, and keeps it.
//!
//! Compiling stops the page on WebGL2, and holds the picture on WebGPU (see `www/graphics/pipelines.ts`). So a change of
//! weather or of quality must not throw pipelines away, and those that a visit will soon need are compiled one at a time
//! while little else goes on.

use super::Gpu;
use super::layouts::Layouts;
use super::programs::Program;
use super::shaders::{Module, Shading};

/// Room for three qualities in every weather. Past it, the module that has gone unused for longest is dropped.
const MAX_MODULES: usize = 24;

struct Compiled {
    key: (Module, Shading),
    module: wgpu::ShaderModule,
    pipelines: Vec<(Program, wgpu::RenderPipeline)>,
}

pub struct Pipelines {
    pub layouts: Layouts,
    /// The one that was used last is last.
    modules: Vec<Compiled>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        Self { layouts: Layouts::new(gpu), modules: Vec::new() }
    }

    pub fn get(&mut self, gpu: &Gpu, shading: Shading, program: Program) -> &wgpu::RenderPipeline {
        let program = program.canonical(shading);
        let key = (program.module(), program.module().key(shading));
        let compiled = match self.modules.iter().rposition(|compiled| compiled.key == key) {
            Some(index) => self.modules.remove(index),
            None => Compiled { key, module: key.0.compile(gpu, key.1), pipelines: Vec::new() },
        };
        if self.modules.len() == MAX_MODULES {
            self.modules.remove(0);
        }
        let Compiled { module, pipelines, .. } = self.modules.push_mut(compiled);
        let index = pipelines.iter().position(|(known, _)| *known == program).unwrap_or_else(|| {
            pipelines.push((program, program.compile(gpu, &self.layouts, key.1, module)));
            pipelines.len() - 1
        });
        &pipelines[index].1
    }

    /// Compiles the first that `shading` uses, that `takes` holds for and that is missing. False if none is.
    pub fn compile_one(&mut self, gpu: &Gpu, shading: Shading, takes: fn(Program) -> bool) -> bool {
        let is_missing = |program: &Program| {
            let key = (program.module(), program.module().key(shading));
            let compiled = self.modules.iter().filter(|compiled| compiled.key == key);
            !compiled.flat_map(|compiled| &compiled.pipelines).any(|(known, _)| known == program)
        };
        let used = Program::ALL.iter().filter(|program| program.is_used(shading) && takes(**program));
        let missing = used.map(|program| program.canonical(shading)).find(is_missing);
        missing.map(|program| self.get(gpu, shading, program)).is_some()
    }
}
