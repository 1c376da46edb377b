"""Locust phase change and swarming, after Topaz, D'Orsogna, Edelstein-Keshet and Bernoff (2012).

The names here, and those in ``locustlib.symbolic``, ``locustlib.figures`` and
``locustlib.explorers``, are the public interface. Units are metres, hours and locusts.
"""

from .model.food import Food
from .model.model import Model
from .model.parameters import Parameters
from .simulation.individuals.simulate import Individuals, simulate_individuals
from .simulation.load import load
from .simulation.run import BlowUpError, Run
from .simulation.simulate import ramp, simulate
from .simulation.sweep import sweep
from .spacing import pair_correlation
from .theory.bulk import band_fraction, homogeneous_fraction, predict_areas, segregated_fraction
from .theory.onset import predict_onset
from .theory.paper.calibration import calibrate
from .theory.paper.clump import resting_clump
from .theory.potentials import balance_distance, potential_transforms, potentials
from .theory.sensitivity import Ensemble
from .theory.stability import critical_density, critical_fraction, fastest_wavenumber, growth_rate
from .theory.steady import steady_state, switching_rates

__all__ = [
    "Individuals",
    "simulate_individuals",
    "sweep",
    "BlowUpError",
    "Run",
    "load",
    "ramp",
    "simulate",
    "Ensemble",
    "Food",
    "Model",
    "Parameters",
    "balance_distance",
    "band_fraction",
    "calibrate",
    "critical_density",
    "critical_fraction",
    "fastest_wavenumber",
    "growth_rate",
    "homogeneous_fraction",
    "pair_correlation",
    "potential_transforms",
    "potentials",
    "predict_areas",
    "predict_onset",
    "resting_clump",
    "segregated_fraction",
    "steady_state",
    "switching_rates",
]
