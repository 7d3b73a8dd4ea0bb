"""The slow proof: CP-SAT models that every legal roster satisfies."""
