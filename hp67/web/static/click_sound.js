// Makes the click of a key from a burst of noise and a low knock.

const SECONDS = 0.03;

/** @type {{context: AudioContext, sound: AudioBuffer} | undefined} */
let player;
let wanted = true;

/** @param {boolean} on */
export function setClicking(on) {
  wanted = on;
}

function makePlayer() {
  const context = new AudioContext();
  const sound = context.createBuffer(1, Math.round(context.sampleRate * SECONDS), context.sampleRate);
  const samples = sound.getChannelData(0);
  for (let index = 0; index < samples.length; index++) {
    const time = index / context.sampleRate;
    const snap = (Math.random() * 2 - 1) * Math.exp(-time * 900);
    const knock = Math.sin(2 * Math.PI * 420 * time) * Math.exp(-time * 220);
    samples[index] = 0.16 * snap + 0.12 * knock;
  }
  return { context, sound };
}

export function click() {
  if (!wanted || !("AudioContext" in window)) return;
  // A browser allows sound only once the user has done something, so this waits for the first key.
  player ??= makePlayer();
  const source = new AudioBufferSourceNode(player.context, { buffer: player.sound });
  source.connect(player.context.destination);
  source.start();
}
