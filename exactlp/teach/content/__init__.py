"""What a trace says, as marked text and tables that any form can set."""
