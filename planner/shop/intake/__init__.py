"""The parts of `shop.build`: each turns some of the tables into model objects and notes what is wrong."""
