// Prints a page of its own from a hidden frame, so that nothing has to be saved and opened first.
export default function ({ data }) {
  if (document.querySelector("iframe.es-printed")?.dataset.press === data.press) return;
  document.querySelector("iframe.es-printed")?.remove();
  const frame = document.createElement("iframe");
  frame.className = "es-printed";
  frame.dataset.press = data.press;
  frame.tabIndex = -1;
  frame.ariaHidden = "true";
  frame.sandbox = "allow-same-origin allow-modals";
  frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
  frame.onload = () => frame.contentWindow.print();
  frame.srcdoc = data.html;
  document.body.append(frame);
}
