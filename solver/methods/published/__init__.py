"""The methods from the literature: VNS, simulated annealing and tabu search."""
