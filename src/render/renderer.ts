import type { Output, RendererName } from './output.ts';

const SOFTWARE_RASTERISERS = /swiftshader|llvmpipe|softpipe|software|basic render/i;

/** Loads only the back end that it needs. WebGL that cannot start falls back to the canvas. */
export async function createOutput(choice: RendererName | 'auto'): Promise<Output> {
  if (choice === 'webgl' || (choice === 'auto' && hasGpu())) {
    const { createWebGlOutput } = await import('./webgl-output.ts');
    const output = await createWebGlOutput().catch(() => undefined);
    if (output) return output;
  }
  return (await import('./canvas-output.ts')).CanvasOutput.create();
}

/** WebGL in software is many times slower than the canvas, and `failIfMajorPerformanceCaveat` does not reveal it. */
function hasGpu(): boolean {
  const gl = document.createElement('canvas').getContext('webgl', { failIfMajorPerformanceCaveat: true });
  if (!gl) return false;
  const name = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return !SOFTWARE_RASTERISERS.test(name);
}
