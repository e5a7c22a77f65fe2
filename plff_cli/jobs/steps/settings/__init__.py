"""From flags and plff.toml to the settings of a job."""
