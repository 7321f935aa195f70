import { rememberToken } from "../lib/api.js";
import { el, notice } from "../lib/dom.js";
import { labelled } from "../parts/inputs.js";

/**
 * @param {HTMLElement} main
 * @param {boolean} wasWrong
 */
export function tokenPage(main, wasWrong) {
  const input = el("input", { id: "token", type: "password", required: true, autocomplete: "off" });
  const form = el("form", {}, labelled("Token", input), el("button", { class: "primary" }, "Continue"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    rememberToken(input.value.trim());
    location.reload();
  });
  const text = wasWrong
    ? "That was not the token. Try again."
    : "Enter the token that the server was started with. It is kept until this tab closes.";
  main.replaceChildren(notice("This server needs a token", text, form));
  input.focus();
}
