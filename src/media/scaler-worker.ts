// The worker in which scaler.ts decodes and scales images.

export interface ScaleRequest {
  readonly id: number;
  readonly blob: Blob;
  readonly options: ImageBitmapOptions;
}

export interface ScaleResponse {
  readonly id: number;
  readonly result: ImageBitmap | DOMException;
}

addEventListener('message', async ({ data: { id, blob, options } }: MessageEvent<ScaleRequest>) => {
  const result = await createImageBitmap(blob, options).catch((error: DOMException) => error);
  postMessage({ id, result } satisfies ScaleResponse, { transfer: result instanceof ImageBitmap ? [result] : [] });
});
