//! Runs in a headless browser, on a real WebGPU device.
#![cfg(all(target_arch = "wasm32", feature = "web", feature = "web-tools"))]
// proj4rs exports a `main` of its own, and the runner needs none.
#![no_main]

mod layout;

use ajar::internals::web::{Bytes, Connection, Explorer, LinkKeyName, TileGenerator};
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

const SIZE: (u32, u32) = (160, 100);

fn canvas() -> HtmlCanvasElement {
    web_sys::window().unwrap().document().unwrap().create_element("canvas").unwrap().unchecked_into()
}

/// Makes all that the view needs, draws it, and returns its RGBA bytes.
async fn picture(explorer: &mut Explorer, drawn_on: &HtmlCanvasElement) -> Vec<u8> {
    let mut generator = TileGenerator::new(&explorer.setup().0).unwrap();
    explorer.update(SIZE.0, SIZE.1);
    while let Some(job) = explorer.take_job().map(|taken| taken.job) {
        let message = serde_wasm_bindgen::to_value(&job).unwrap();
        let result = std::iter::repeat_with(|| generator.step(message.clone()).unwrap()).flatten().next().unwrap();
        explorer.end_job(job, Some(Bytes(result.to_vec()))).unwrap();
    }
    assert!(explorer.update(SIZE.0, SIZE.1) && explorer.draw(true));

    let context: CanvasRenderingContext2d = canvas().get_context("2d").unwrap().unwrap().unchecked_into();
    context.draw_image_with_html_canvas_element(drawn_on, 0.0, 0.0).unwrap();
    let pixels = context.get_image_data(0.0, 0.0, SIZE.0.into(), SIZE.1.into()).unwrap().data().0;
    while explorer.device().frames_in_flight > 0 {
        let pause =
            js_sys::Promise::new(&mut |resolve, _| _ = web_sys::window().unwrap().set_timeout_with_callback(&resolve));
        wasm_bindgen_futures::JsFuture::from(pause).await.unwrap();
    }
    pixels
}

fn mean(pixels: &[u8], channel: usize) -> f32 {
    pixels.chunks(4).map(|pixel| f32::from(pixel[channel])).sum::<f32>() / (pixels.len() / 4) as f32
}

#[wasm_bindgen_test]
fn the_layout_is_the_same_as_natively() {
    layout::assert_pinned();
}

#[wasm_bindgen_test]
async fn every_shader_is_valid_and_draws_day_and_night() {
    let (canvas, mut explorer) = (canvas(), Explorer::new("harbour", None));
    explorer.attach(Some(Connection::open(canvas.clone(), true).await.unwrap()));
    for (key, value) in [("quality", "low"), ("mode", "fly"), ("pos", "0,120,800"), ("look", "0,-8")] {
        assert_eq!(explorer.set(LinkKeyName(key.into()), Some(value.into())), None);
    }
    let day = picture(&mut explorer, &canvas).await;
    assert!(!explorer.update(SIZE.0, SIZE.1), "a still view needs no new frame");
    explorer.set(LinkKeyName("time".into()), Some("23".into()));
    let night = picture(&mut explorer, &canvas).await;

    assert_eq!(serde_json::to_string(&explorer.take_events()).unwrap(), "[]");
    let sky = &day[..day.len() / 10];
    assert!(mean(sky, 2) > mean(sky, 0) + 10.0, "the sky is blue");
    assert!(
        mean(&night, 1) < mean(&day, 1) * 0.6 && night.chunks(4).any(|pixel| pixel[0] > 130),
        "night is dark, with lights"
    );
}
