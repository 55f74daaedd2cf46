/** What the service overlay shows at one time: the keypad or the status. */
export interface OverlayView {
  readonly element: HTMLElement;
  /** Called when the view is shown, and then every second. */
  refresh(): void;
  onKey?(event: KeyboardEvent): void;
}
