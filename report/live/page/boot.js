// The only script that the page holds unpacked. It unpacks the rest, and starts main.js.
import { unpack } from "./archive.js";

unpack("programs")
  .then((carried) => {
    window.carried = carried;
    const script = document.createElement("script");
    script.textContent = new TextDecoder().decode(carried.get("main.js"));
    document.head.append(script);
  })
  .catch((fault) => {
    document.body.dataset.phase = "failed";
    document.getElementById("status")?.append(`This browser cannot run the page: ${fault}`);
  });
