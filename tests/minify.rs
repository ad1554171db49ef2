//! The build script's shader minifier. `tests/wasm.rs` has a browser compile what it makes of the real shaders.

#[path = "../scripts/minify.rs"]
mod minify;

fn minified(files: &[&str], outside: &str) -> Vec<String> {
    minify::minify(&Vec::from_iter(files.iter().map(|&text| text.to_owned())), outside)
}

#[test]
fn a_name_gets_the_same_short_one_in_every_file() {
    let files =
        ["// Twice.\nfn twice(value: f32) -> f32 { return value - -value; }", "const FOUR = twice(/* ! */ 2.0);"];
    assert_eq!(minified(&files, ""), ["fn d(c:f32)->f32{return c- -c;}", "const e=d(2.0);"]);
}

#[test]
fn what_wgsl_or_the_renderer_knows_keeps_its_name() {
    let shader = "struct Out { @builtin(position) position: vec4f, xy: vec2f, spliced: f32, } override SCALE: f32;
        @vertex fn tile_vertex(vertex: In) -> Out { let step = step(OUTSIDE, 1e-3); var fract = modf(step).fract;
        switch 1u { case STONE: {} default: {} } }";
    let [text] = &minified(&[shader], "\"spliced c\"")[..] else { panic!() };
    let expected = "struct d{@builtin(position)position:vec4f,xy:vec2f,spliced:f32}override SCALE:f32;\
        @vertex fn tile_vertex(vertex:In)->d{let step=step(OUTSIDE,1e-3);var fract=modf(step).fract;\
        switch 1u{case STONE:{}default:{}}}";
    assert_eq!(text, expected);
}
