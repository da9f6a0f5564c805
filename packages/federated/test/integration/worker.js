import { joinRun, natsBroker } from "@hushstat/federated/node";
import { recordedProtocol } from "./recorded.js";

process.on("message", async ({ settings, url, ...options }) => {
  const { protocol, transcripts } = recordedProtocol(settings);
  const outcome = await joinRun(protocol, { ...options, settings, broker: natsBroker(url) }).then(
    ({ value, guarantee }) => ({ json: JSON.stringify(value), guarantee }),
    ({ message, parties }) => ({ error: message, parties }),
  );
  process.send({ ...outcome, transcript: Object.values(transcripts)[0] });
});
process.send("ready");
