// Saves the scene's animation as a video, for slides. It plays the flight once from its start, copies each frame to one canvas, and
// has the browser record that. So it takes as long as the flight does.

import { theme } from '../shared/colors.js';
import { find } from '../shared/dom.js';
import { flatten, save } from '../shared/save.js';
import { PLAYED_PARTS, flightOf, isGrowing, limitsOf } from './flight.js';

/** Slides take the first more readily, and not every browser can write it. */
const KINDS = [
  { mimeType: 'video/mp4;codecs=avc1', extension: 'mp4' },
  { mimeType: 'video/webm', extension: 'webm' },
];
/** Thin lines blur at the usual rate. */
const BITS_PER_SECOND = 8e6;
const FRAMES_PER_SECOND = 30;

/**
 * @param {import('../shared/dom.js').App} app
 * @param {() => import('../shared/save.js').Layer[]} snapshot
 */
export function offerVideo({ model }, snapshot) {
  const button = find('#save-video', HTMLButtonElement);
  const kind = KINDS.find(({ mimeType }) => globalThis.MediaRecorder?.isTypeSupported(mimeType));
  let isRecording = false;
  button.hidden = !kind;

  function record() {
    if (!kind) return;
    const canvas = flatten(theme().paper, snapshot());
    // Encoders want even sizes.
    Object.assign(canvas, { width: canvas.width - (canvas.width % 2), height: canvas.height - (canvas.height % 2) });
    const recorder = new MediaRecorder(canvas.captureStream(FRAMES_PER_SECOND), {
      mimeType: kind.mimeType,
      videoBitsPerSecond: BITS_PER_SECOND,
    });
    recorder.addEventListener('dataavailable', ({ data }) => save(data, `scene.${kind.extension}`));
    const copyFrame = () => {
      flatten(theme().paper, snapshot(), canvas);
      isRecording = Boolean(model.parts.isPlaying);
      button.textContent = isRecording ? 'Stop and save' : 'Save a video';
      if (isRecording) requestAnimationFrame(copyFrame);
      else recorder.stop();
    };
    model.set({ flown: limitsOf(flightOf(model.parts))[0], isPlaying: true });
    recorder.start();
    copyFrame();
  }

  button.addEventListener('click', () => (isRecording ? model.set({ isPlaying: false }) : record()));
  model.watch(PLAYED_PARTS, (parts) => {
    button.disabled = !isRecording && !flightOf(parts) && !isGrowing(parts);
  });
}
