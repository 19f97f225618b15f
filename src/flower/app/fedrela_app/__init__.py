"""An experiment from FedReLa Lab, as a Flower app."""
