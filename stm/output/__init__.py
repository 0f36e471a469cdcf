"""Results as text, drawings, calculation sheets and records for export."""
