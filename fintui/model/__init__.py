"""What a fin problem is: parameters, units, shapes, materials, the case and the document."""
