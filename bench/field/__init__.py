"""houseig, untuned, beside the recipes of people who factor or precondition."""
