"""The one gate through which a run takes the place of the version in force."""
