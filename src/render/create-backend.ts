import type { Log } from '../shared/log.ts';
import type { Backend, RendererName } from './backend.ts';

const SOFTWARE_RASTERISERS = /swiftshader|llvmpipe|softpipe|software|basic render/i;

/** Loads and starts only the backend that is needed. If WebGL cannot start, the canvas is used. */
export async function createBackend(choice: RendererName | 'auto', log: Log): Promise<Backend> {
  if (choice === 'webgl' || (choice === 'auto' && hasGpu())) {
    const { createWebGlBackend } = await import('./webgl-backend.ts');
    const backend = await createWebGlBackend().catch((error) =>
      log.warn('Could not start WebGL, so the canvas renderer is used.', error),
    );
    if (backend) return backend;
  }
  return (await import('./canvas-backend.ts')).CanvasBackend.create();
}

/** WebGL in software is many times slower than the canvas, and `failIfMajorPerformanceCaveat` does not reveal it. */
function hasGpu(): boolean {
  const gl = document.createElement('canvas').getContext('webgl', { failIfMajorPerformanceCaveat: true });
  if (!gl) return false;
  const name = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return !SOFTWARE_RASTERISERS.test(name);
}
