export interface Order {
  readonly id: number;
  readonly blob: Blob;
  readonly options: ImageBitmapOptions;
}

export interface Answer {
  readonly id: number;
  readonly result: ImageBitmap | DOMException;
}

addEventListener('message', async ({ data: { id, blob, options } }: MessageEvent<Order>) => {
  const result = await createImageBitmap(blob, options).catch((error: DOMException) => error);
  postMessage({ id, result } satisfies Answer, { transfer: result instanceof ImageBitmap ? [result] : [] });
});
