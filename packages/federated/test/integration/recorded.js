import { plugin } from "@hushstat/federated";

/** A method's protocol, and the transcript of each node that is made from it: every inbox and outbox. */
export function recordedProtocol({ method, options, run }) {
  const protocol = plugin.methods
    .find(({ id }) => id === method)(options)
    .protocol(run);
  const transcripts = {};
  function createNode(id, data, context) {
    const node = protocol.createNode(id, data, context);
    const note = (messages) => {
      (transcripts[id] ??= []).push(
        messages.map(({ from, to, kind, payload }) => ({ from, to, kind, payload: payload.slice() })),
      );
      return messages;
    };
    return {
      step: async (round, phase, inbox) => note(await node.step(round, phase, note(inbox))),
      finish: (inbox) => node.finish(note(inbox)),
    };
  }
  return { protocol: { ...protocol, createNode }, transcripts };
}
