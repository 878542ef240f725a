"""Why an answer is so: the IIS, rays, shadow prices and sensitivity analysis."""
