"""What a tab is built from: fields, actions, dialogs and widgets."""
