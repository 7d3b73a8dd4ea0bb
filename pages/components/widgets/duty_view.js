// The timeline stays plain HTML. This only tells whose name, or whose block, was clicked.
export default function ({ setTriggerValue }) {
  const clicked = (event) => {
    const owner = event.target.closest(".st-key-timeline [data-person]");
    if (owner) setTriggerValue("person", owner.dataset.person);
  };
  document.addEventListener("click", clicked);
  document.body.classList.add("es-people-clickable");
  return () => {
    document.removeEventListener("click", clicked);
    document.body.classList.remove("es-people-clickable");
  };
}
