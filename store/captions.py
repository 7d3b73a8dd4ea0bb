"""What a planner calls a run's method, status, state and phase."""

from solver.text import Text

METHOD_NAMES = {
    "hybrid": Text("Hybrid", "Híbrido"),
    "vns": Text("VNS", "VNS"),
    "sa": Text("SA", "SA"),
    "template": Text("Template", "Plantilla"),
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
    "finished": Text("Finished", "Terminada"),
    "stopped": Text("Stopped", "Detenida"),
    "interrupted": Text("Interrupted", "Interrumpida"),
    "failed": Text("Failed", "Fallida"),
}
PHASE_NAMES = {
    "compiling": Text("Compiling", "Compilando"),
    "starts": Text("First drafts", "Primeros borradores"),
    "head_count": Text("Fitting the staff", "Ajustando el personal"),
    "legality": Text("Meeting the rules", "Cumpliendo las reglas"),
    "score": Text("Improving the score", "Mejorando la puntuación"),
}
