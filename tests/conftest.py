import pytest
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

import drivewright
from tests.machines import SMALL_REDUCER, plan_from_spec, write_spec
from tests.reference import EXAMPLES

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
threadpool_limits(1)


@pytest.fixture(scope="session")
def small_spec(tmp_path_factory):
    return write_spec(tmp_path_factory.mktemp("small"), SMALL_REDUCER)


@pytest.fixture(scope="session")
def small_plan(small_spec):
    return plan_from_spec(small_spec)


@pytest.fixture(scope="session")
def small_result(small_spec):
    """The output of `calc`. Tests copy what they change."""
    return drivewright.calc(small_spec, small_spec.parent / "out")


@pytest.fixture(scope="session")
def gearbox_plan():
    return plan_from_spec(EXAMPLES / "gearbox.toml")
