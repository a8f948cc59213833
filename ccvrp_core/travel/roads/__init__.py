"""Travel times on the roads of an OpenStreetMap extract."""
