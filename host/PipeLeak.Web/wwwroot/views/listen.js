import { request } from '../lib/api.js';
import { download, h } from '../lib/dom.js';
import { button } from '../lib/ui.js';

/** Of full scale: an RMS that is easy on the ear, and a limit that keeps a knock from being a bang. */
const LEVEL = 0.08, LOUDEST = 0.5;

function levelled(context, records, channel) {
  const samples = records.getChannelData(channel);
  const rms = Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
  const gain = rms > 0 ? LEVEL / rms : 0, buffer = context.createBuffer(1, samples.length, records.sampleRate);
  buffer.copyToChannel(samples.map(sample => Math.min(Math.max(gain * sample, -LOUDEST), LOUDEST)), 0);
  return buffer;
}

/** Buttons that play one sensor of a survey at a time, until the page is left, and one that saves both. */
export function listen(address, fileName, signal) {
  let context, file, playing;
  const fetchFile = async () => (file ??= await (await request('GET', `${address}/records.wav`)).blob());

  function player(letter, channel) {
    const label = `Listen to ${letter}`, action = button(label, toggle), control = action.querySelector('button');
    async function toggle() {
      if (playing?.channel === channel) {
        return playing.source.stop();
      }
      context ??= new AudioContext();
      const records = await context.decodeAudioData(await (await fetchFile()).arrayBuffer());
      const source = new AudioBufferSourceNode(context, { buffer: levelled(context, records, channel) });
      source.onended = () => {
        control.textContent = label;
        playing = playing?.source === source ? null : playing;
      };
      playing?.source.stop();
      playing = { source, channel };
      control.textContent = `Stop ${letter}`;
      source.connect(context.destination);
      return source.start();
    }
    return action;
  }

  const save = async () => download(await fetchFile(), fileName);
  signal.addEventListener('abort', () => context?.close());
  return h('div', { class: 'stack' },
    h('div', { class: 'row' }, player('A', 0), player('B', 1), button('Save as WAV', save)),
    h('p', { class: 'muted' }, 'A leak is a steady hiss. Both play at one level, so loudness tells nothing here.'));
}
