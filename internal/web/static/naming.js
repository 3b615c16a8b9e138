import { call } from "./api.js";
import { find, offer } from "./dom.js";

/**
 * Asks for a name, and has the server save a preset that has no file yet.
 * @param {import("./history.js").Version} version
 * @param {{builtIn: boolean, forStamp: boolean}} occasion
 * @returns {Promise<boolean>} whether there now is a file
 */
export function createFile({ text, name }, { builtIn, forStamp }) {
  const dialog = find("naming", HTMLDialogElement);
  const [input, fault] = [find("new-name", HTMLInputElement), find("naming-fault", HTMLElement)];
  input.oninput = () => {
    const file = `${input.value.trim()}.yaml`;
    fault.textContent = "";
    find("new-path", HTMLElement).textContent = builtIn
      ? `It goes to ${input.value.trim()}/${file}, in the folder where you ran terrain serve.`
      : `It goes to ${file}, beside the heightmap.`;
  };
  const words = name.slice(0, 47).match(/[\p{L}\p{N}]([\p{L}\p{M}\p{N} ._-]*[\p{L}\p{M}\p{N}])?/gu) ?? [];
  input.value = (builtIn ? ["my", ...words] : words).join("-");
  input.dispatchEvent(new Event("input"));
  find("naming-reason", HTMLElement).hidden = !forStamp;
  Object.assign(find("download-text", HTMLElement), {
    hidden: forStamp,
    onclick() {
      offer(new Blob([text], { type: "application/yaml" }), `${input.value.trim() || name}.yaml`);
      dialog.close();
    },
  });
  find("close-naming", HTMLElement).onclick = () => dialog.close();
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    let created = Promise.resolve(false);
    dialog.onclose = () => resolve(created);
    dialog.onsubmit = (event) => {
      event.preventDefault();
      created = created.then(async (isDone) => {
        if (!isDone) await call("create", { text, name: input.value.trim() });
        dialog.close();
        return true;
      }).catch((error) => {
        fault.textContent = error.message;
        return false;
      });
    };
  });
}
