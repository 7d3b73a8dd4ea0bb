"""What a planner calls a run's method, status, state and phase."""

from solver.settings.methods import REGISTRY
from solver.text import Text

METHOD_NAMES = {
    **{name: entry.label for name, entry in REGISTRY.items()},
    "own": Text("Centre's own plan", "Plan del centro"),
    "edited": Text("Edited", "Editado"),
}
STATUS_NAMES = {
    "legal": Text("Legal", "Legal"),
    "infeasible": Text("Impossible", "Imposible"),
    "not_found": Text("Not found", "No encontrado"),
    "illegal": Text("Breaks rules", "Incumple reglas"),
}
STATE_NAMES = {
    "queued": Text("Queued", "En cola"),
    "running": Text("Running", "En curso"),
    "finished": Text("Finished", "Terminado"),
    "stopped": Text("Stopped", "Detenido"),
    "interrupted": Text("Interrupted", "Interrumpido"),
    "failed": Text("Failed", "Fallido"),
}
# Of a run and of a study.
PHASE_NAMES = {
    "queued": Text("Queued until another run ends", "En cola hasta que acabe otro cálculo"),
    "starting": Text("Starting", "Iniciando"),
    "waiting": Text("Waiting for Dask workers", "Esperando a los procesos de Dask"),
    "loading": Text(
        "Loading the solver (the first time, compiling it takes up to a minute)",
        "Cargando el motor de cálculo (la primera vez, compilarlo tarda hasta un minuto)",
    ),
    "compiling": Text("Compiling", "Compilando"),
    "starts": Text("First drafts", "Primeros borradores"),
    "head_count": Text("Fitting the staff", "Ajustando el personal"),
    "legality": Text("Meeting the rules", "Cumpliendo las reglas"),
    "score": Text("Improving the score", "Mejorando la puntuación"),
    "stopping": Text("Stopping", "Deteniendo"),
}
COMPILING = Text(
    "Compiling the solver. This happens once, takes up to a minute, and is not counted in the "
    "time limit.",
    "Compilando el motor de cálculo. Ocurre una sola vez, tarda hasta un minuto y no cuenta en el "
    "tiempo máximo.",
)
