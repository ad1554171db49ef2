//! The connection to the GPU, and what it reports back.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

/// The first few validation errors say all there is to say.
const MAX_ERRORS: usize = 8;

#[derive(Debug, thiserror::Error)]
pub enum GpuError {
    #[error("the canvas gives no {name} context: {0}", name = Gpu::BACKEND)]
    Canvas(#[from] wgpu::CreateSurfaceError),
    #[error("there is no {name} adapter: {0}", name = Gpu::BACKEND)]
    Adapter(#[from] wgpu::RequestAdapterError),
    #[error("the {name} adapter gives no device: {0}", name = Gpu::BACKEND)]
    Device(#[from] wgpu::RequestDeviceError),
}

/// What wgpu's callbacks write.
#[derive(Default)]
struct Reports {
    is_lost: AtomicBool,
    is_out_of_memory: AtomicBool,
    frames_in_flight: AtomicU32,
    errors: Mutex<Vec<String>>,
}

pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) format: wgpu::TextureFormat,
    /// Whether half floats can be drawn to, with several samples. WebGL2 may lack that.
    pub(super) draws_floats: bool,
    /// Whether the processor stands in for a GPU.
    pub is_software: bool,
    /// The most samples that anisotropic filtering may take.
    pub(super) max_anisotropy: u16,
    /// Of all live buffers and textures.
    pub(super) bytes: Rc<Cell<u64>>,
    /// The bytes that have been written to them since the last frame.
    pub(super) uploaded: Cell<u32>,
    surface: wgpu::Surface<'static>,
    reports: Arc<Reports>,
}

impl Gpu {
    /// Which of the two builds this is.
    pub const BACKEND: &str = if cfg!(feature = "webgl") { "webgl2" } else { "webgpu" };

    pub async fn connect(canvas: wgpu::web_sys::HtmlCanvasElement, has_anisotropy: bool) -> Result<Self, GpuError> {
        let backends = if cfg!(feature = "webgl") { wgpu::Backends::GL } else { wgpu::Backends::BROWSER_WEBGPU };
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?;
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options =
            wgpu::RequestAdapterOptions { power_preference, compatible_surface: Some(&surface), ..Default::default() };
        let adapter = instance.request_adapter(&options).await?;
        let required_limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let (device, queue) =
            adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }).await?;

        let reports = Arc::new(Reports::default());
        let (on_loss, on_error) = (reports.clone(), reports.clone());
        device.set_device_lost_callback(move |_, _| on_loss.is_lost.store(true, Ordering::Relaxed));
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            // All that is made with what could not be allocated fails in its turn, and is not worth a report.
            let is_full = matches!(error, wgpu::Error::OutOfMemory { .. });
            if on_error.is_out_of_memory.fetch_or(is_full, Ordering::Relaxed) || is_full {
                return;
            }
            if let Some(mut errors) = on_error.errors.lock().ok().filter(|errors| errors.len() < MAX_ERRORS) {
                errors.push(error.to_string());
            }
        }));
        // The shaders encode sRGB themselves.
        let formats = surface.get_capabilities(&adapter).formats;
        let format = formats
            .into_iter()
            .find(|format| *format == format.remove_srgb_suffix())
            .unwrap_or(wgpu::TextureFormat::Rgba8Unorm);
        let floats = || adapter.get_texture_format_features(wgpu::TextureFormat::Rgba16Float).flags;
        let draws_floats = !cfg!(feature = "webgl") || floats().sample_count_supported(4);
        let is_software = adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        let max_anisotropy = if has_anisotropy { 4 } else { 1 };
        Ok(Self {
            device,
            queue,
            format,
            draws_floats,
            is_software,
            max_anisotropy,
            bytes: Rc::default(),
            uploaded: Cell::default(),
            surface,
            reports,
        })
    }

    pub fn is_lost(&self) -> bool {
        self.reports.is_lost.load(Ordering::Relaxed)
    }

    /// Whether a buffer or a texture could not be allocated. Nothing that needs it draws, so the device is of no use.
    pub fn is_out_of_memory(&self) -> bool {
        self.reports.is_out_of_memory.load(Ordering::Relaxed)
    }

    /// Call it after large allocations. WebGL2 reports a lack of memory only when asked, and asking waits for the GPU.
    pub(super) fn check_memory(&self) {
        #[cfg(feature = "webgl")]
        if let Some(gl) = self.device.as_webgl_context() {
            let mut errors = std::iter::repeat_with(|| gl.get_error()).take(MAX_ERRORS).take_while(|&code| code != 0);
            let is_full = errors.any(|code| code == wgpu::web_sys::WebGl2RenderingContext::OUT_OF_MEMORY);
            self.reports.is_out_of_memory.fetch_or(is_full, Ordering::Relaxed);
        }
    }

    /// Has the browser look at the queue. Firefox reports finished work only on a submit, or else every 100 ms.
    pub fn poke(&self) {
        if !cfg!(feature = "webgl") {
            self.queue.submit([]);
        }
    }

    /// How many frames the GPU has been given and has not finished.
    pub fn frames_in_flight(&self) -> u32 {
        // WebGL2 calls back only when asked. If asking fails, the context is lost, which the canvas reports.
        _ = self.device.poll(wgpu::PollType::Poll);
        self.reports.frames_in_flight.load(Ordering::Relaxed)
    }

    /// The validation errors since the last call.
    pub fn take_errors(&self) -> Vec<String> {
        self.reports.errors.lock().map(|mut errors| std::mem::take(&mut *errors)).unwrap_or_default()
    }

    pub fn bytes(&self) -> u64 {
        self.bytes.get()
    }

    /// The longest side that a picture can have, in pixels.
    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub(super) fn resize_canvas(&self, (width, height): (u32, u32)) {
        let configuration = wgpu::SurfaceConfiguration {
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: self.format,
            color_space: Default::default(),
            width,
            height,
            present_mode: wgpu::PresentMode::Fifo,
            desired_maximum_frame_latency: 2,
            alpha_mode: wgpu::CompositeAlphaMode::Opaque,
            view_formats: Vec::new(),
        };
        self.surface.configure(&self.device, &configuration);
    }

    pub(super) fn canvas_texture(&self) -> Option<wgpu::SurfaceTexture> {
        match self.surface.get_current_texture() {
            wgpu::CurrentSurfaceTexture::Success(texture) | wgpu::CurrentSurfaceTexture::Suboptimal(texture) => {
                Some(texture)
            }
            _ => None,
        }
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder, canvas: wgpu::SurfaceTexture) {
        self.queue.submit([encoder.finish()]);
        self.queue.present(canvas);
        let reports = self.reports.clone();
        reports.frames_in_flight.fetch_add(1, Ordering::Relaxed);
        self.queue.on_submitted_work_done(move || _ = reports.frames_in_flight.fetch_sub(1, Ordering::Relaxed));
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        self.device.destroy();
    }
}
