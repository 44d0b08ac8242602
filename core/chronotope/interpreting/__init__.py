"""Reading the dates and places of a record, for a load or for a search of an outside catalog."""
