"""The dashboard: one thin script per page, and the components that they share."""
