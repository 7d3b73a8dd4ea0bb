// Streamlit keeps the scroll position when only the query of the address changes.
let shown;

export default function ({ data: { runId } }) {
  if (shown && runId !== shown) document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  shown = runId;
}
